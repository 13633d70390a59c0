#include "heatwake/core/heat/prism/outline_mesh.h"

#include <algorithm>
#include <cmath>
#include <map>

#include <boost/polygon/voronoi.hpp>

#include "heatwake/core/data/outline_geometry.h"

namespace heatwake {
namespace {

using Triangle = std::array<int, 3>;

/// Where the edges that leave the outline are cut. The field at a crack's tip goes as the root of the
/// distance.
constexpr std::array cuts = {0.03, 0.13, 0.4};
/// In outline edges. No node then lies in the circle round an edge, so Delaunay's triangles keep that edge.
constexpr double firstOffset = 0.65;

double squaredDistance(Point a, Point b) { return (a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y); }

/// Nodes at about this distance outside the outline (inside, if negative), and about this far apart.
std::vector<Point> ringAt(const Polygon& outline, const Polygon& normals, double offset, double spacing) {
  std::vector<Point> ring;
  const auto crowded = [&](Point place) {
    return std::any_of(ring.rbegin(), ring.rend(),
                       [&](Point node) { return squaredDistance(node, place) < 0.6 * spacing * spacing; });
  };
  for (std::size_t i = 0; i < outline.size(); ++i) {
    const std::size_t next = (i + 1) % outline.size();
    const double turn = std::sqrt(squaredDistance(normals[i], normals[next]));
    const int parts = 1 + static_cast<int>(3 * turn * std::abs(offset) / spacing);
    for (int part = 0; part < parts; ++part) {
      const double share = static_cast<double>(part) / parts;
      const Point foot = between(outline[i], outline[next], share);
      const Point normal = between(normals[i], normals[next], share);
      const double scale = offset / std::max(std::hypot(normal.x, normal.y), 1e-9);
      const Point place{foot.x + scale * normal.x, foot.y + scale * normal.y};
      if (!crowded(place) && signedDistance(outline, place) / offset > 0.85) {
        ring.push_back(place);
      }
    }
  }
  return ring;
}

/// Appends rings that grow coarser with their distance, up to `reach`, which is negative for the inside.
void addRings(const Polygon& outline, double reach, double growth, std::vector<Point>& nodes) {
  const Polygon normals = outwardNormals(outline);
  const double edge = perimeterOf(outline) / static_cast<double>(outline.size());
  double offset = 0;
  while (offset < std::abs(reach)) {
    const double step = firstOffset * edge + growth * offset;
    offset += step;
    const auto ring =
        ringAt(outline, normals, std::copysign(offset, reach), std::max(0.9 * edge, 1.3 * step));
    nodes.insert(nodes.end(), ring.begin(), ring.end());
  }
}

std::vector<Triangle> delaunay(const std::vector<Point>& nodes) {
  double extent = 0;
  for (const Point node : nodes) {
    extent = std::max(extent, std::sqrt(squaredDistance(node, nodes.front())));
  }
  const auto toGrid = [&](double distance) { return static_cast<int>(std::lround(1e9 * distance / extent)); };
  boost::polygon::default_voronoi_builder builder;
  for (const Point node : nodes) {
    builder.insert_point(toGrid(node.x - nodes.front().x), toGrid(node.y - nodes.front().y));
  }
  boost::polygon::voronoi_diagram<double> diagram;
  builder.construct(&diagram);

  std::vector<Triangle> triangles;
  for (const auto& vertex : diagram.vertices()) {
    const auto siteOf = [](const auto* edge) { return static_cast<int>(edge->cell()->source_index()); };
    const auto* first = vertex.incident_edge();
    for (const auto* edge = first->rot_next(); edge->rot_next() != first; edge = edge->rot_next()) {
      triangles.push_back({siteOf(first), siteOf(edge), siteOf(edge->rot_next())});
    }
  }
  return triangles;
}

/// Slices the triangles that touch the outline into layers along it.
void sliceAlongOutline(SideMesh& mesh, int outlineNodes) {
  std::map<std::pair<int, int>, int> firstCuts;
  const auto nodeOn = [&](int from, int to, std::size_t layer) {
    if (layer == 0 || layer > cuts.size()) {
      return layer == 0 ? from : to;
    }
    const auto [place, isNew] = firstCuts.try_emplace({from, to}, static_cast<int>(mesh.nodes.size()));
    for (std::size_t cut = 0; isNew && cut < cuts.size(); ++cut) {
      mesh.nodes.push_back(between(mesh.nodes[from], mesh.nodes[to], cuts.at(cut)));
    }
    return place->second + static_cast<int>(layer) - 1;
  };
  std::vector<Triangle> sliced;
  for (Triangle corners : mesh.triangles) {
    std::ranges::sort(corners);
    const auto [a, b, c] = corners;
    if (a >= outlineNodes || c < outlineNodes) {
      sliced.push_back(corners);
      continue;
    }
    const bool onEdge = b < outlineNodes;
    const auto left = [&, a = a, b = b, c = c](std::size_t layer) {
      return nodeOn(a, onEdge ? c : b, layer);
    };
    const auto right = [&, a = a, b = b, c = c](std::size_t layer) {
      return nodeOn(onEdge ? b : a, c, layer);
    };
    for (std::size_t layer = 0; layer <= cuts.size(); ++layer) {
      if (left(layer) != right(layer)) {
        sliced.push_back({left(layer), right(layer), right(layer + 1)});
      }
      if (left(layer + 1) != right(layer + 1)) {
        sliced.push_back({left(layer), right(layer + 1), left(layer + 1)});
      }
    }
  }
  mesh.triangles = std::move(sliced);
}

bool hasEveryOutlineEdge(const SideMesh& mesh, int outlineNodes) {
  int edges = 0;
  for (const Triangle& corners : mesh.triangles) {
    for (const int from : corners) {
      edges += from < outlineNodes && std::ranges::count(corners, (from + 1) % outlineNodes) > 0 ? 1 : 0;
    }
  }
  return edges == outlineNodes;
}

}  // namespace

std::optional<OutlineMesh> meshRound(const Polygon& outline, double reach) {
  const int count = static_cast<int>(outline.size());
  OutlineMesh mesh{.outline = outline,
                   .inside = {outline},
                   .outside = {outline},
                   .finest = cuts.front() * firstOffset * perimeterOf(outline) / count,
                   .reach = reach};
  addRings(outline, -std::sqrt(areaOf(outline) / 3), 0.15, mesh.inside.nodes);
  addRings(outline, 1.2 * reach, 0.3, mesh.outside.nodes);
  const int innerCount = static_cast<int>(mesh.inside.nodes.size());
  if (innerCount == count) {
    return std::nullopt;
  }

  std::vector<Point> nodes = mesh.inside.nodes;
  nodes.insert(nodes.end(), mesh.outside.nodes.begin() + count, mesh.outside.nodes.end());
  for (Triangle corners : delaunay(nodes)) {
    const bool inner =
        std::ranges::any_of(corners, [&](int node) { return node >= count && node < innerCount; });
    const bool outer = std::ranges::max(corners) >= innerCount;
    if (inner && outer) {
      return std::nullopt;
    }
    const Point middle =
        between(between(nodes[corners[0]], nodes[corners[1]], 0.5), nodes[corners[2]], 1.0 / 3);
    SideMesh& side = inner || (!outer && signedDistance(outline, middle) < 0) ? mesh.inside : mesh.outside;
    std::ranges::for_each(corners, [&](int& node) { node -= node >= innerCount ? innerCount - count : 0; });
    side.triangles.push_back(corners);
  }
  for (SideMesh* side : {&mesh.inside, &mesh.outside}) {
    if (!hasEveryOutlineEdge(*side, count)) {
      return std::nullopt;
    }
    sliceAlongOutline(*side, count);
  }
  return mesh;
}

}  // namespace heatwake
