#include "heatwake/io/merge/merged_coverage.h"

#include <opencv2/imgproc.hpp>

#include "heatwake/core/support/words.h"
#include "heatwake/io/result/limit_reach.h"

namespace heatwake {
namespace {

/// In cells. The line between abutting views, and a speck that the resampling leaves, hide no flaw.
constexpr int narrowestGap = 3;

/// Each sentence once, with the views that it is of.
std::vector<std::string> gapsOf(const std::vector<PartView>& views) {
  std::map<std::string, std::vector<std::string>> viewsByGap;
  for (const PartView& view : views) {
    const auto* coverage = view.result.workspace.find<Coverage>("coverage");
    for (const std::string& gap : coverage == nullptr
                                      ? std::vector<std::string>{"What it covers was not assessed."}
                                      : coverage->gaps) {
      viewsByGap[gap].push_back(std::to_string(view.number));
    }
  }
  return namesOf(viewsByGap, [](const auto& named) {
    return fmt::format("View{} {}: {}", named.second.size() == 1 ? "" : "s", listed(named.second, "and"),
                       named.first);
  });
}

void addUnseenAreas(std::vector<std::string>& gaps, const Mask& seen, const PartGrid& grid) {
  cv::Mat_<std::uint8_t> shown;
  cv::morphologyEx(cv::Mat(seen.pixels).reshape(1, seen.height), shown, cv::MORPH_CLOSE,
                   cv::Mat::ones(narrowestGap, narrowestGap, CV_8U));
  std::vector<std::vector<cv::Point>> rims;
  std::vector<cv::Vec4i> nesting;
  cv::findContours(shown, rims, nesting, cv::RETR_CCOMP, cv::CHAIN_APPROX_SIMPLE);
  int islands = 0;
  for (std::size_t index = 0; index < rims.size(); ++index) {
    const cv::Rect box = cv::boundingRect(rims[index]);
    const Point middle = grid.placeOf({box.x + box.width / 2.0, box.y + box.height / 2.0});
    if (nesting[index][3] >= 0) {
      gaps.push_back(fmt::format(
          "No view shows {:.0f} × {:.0f} mm round x = {:.0f}, y = {:.0f} mm; shoot that too, unless it is an "
          "opening.",
          1e3 * grid.step * box.width, 1e3 * grid.step * box.height, 1e3 * middle.x, 1e3 * middle.y));
    } else {
      ++islands;
    }
  }
  if (islands > 1) {
    gaps.push_back(fmt::format(
        "The views fall into {} groups that do not join, and what lies between those was not judged.",
        islands));
  }
}

/// At each of the first view's depths, the largest of the views' smallest flaws.
std::optional<Graph> worstDetectability(const std::vector<PartView>& views) {
  const auto graphOf = [](const PartView& view) {
    return view.result.workspace.find<Graph>("detectability");
  };
  if (std::ranges::count(views, nullptr, graphOf) > 0) {
    return std::nullopt;
  }
  Graph worst = *graphOf(views.front());
  for (const PartView& view : views) {
    for (std::size_t index = 0; index < std::min(worst.curves.size(), graphOf(view)->curves.size());
         ++index) {
      const Graph::Curve& own = graphOf(view)->curves[index];
      Graph::Curve& curve = worst.curves[index];
      for (std::size_t point = 0; own.x.size() > 1 && own.y.size() == own.x.size() &&
                                  point < std::min(curve.x.size(), curve.y.size());
           ++point) {
        const auto next =
            std::lower_bound(own.x.begin() + 1, own.x.end() - 1, curve.x[point]) - own.x.begin();
        const double share = (curve.x[point] - own.x[next - 1]) / (own.x[next] - own.x[next - 1]);
        const double size = share <= 0 ? own.y[next - 1] : std::lerp(own.y[next - 1], own.y[next], share);
        curve.y[point] = size <= curve.y[point] || std::isnan(curve.y[point]) ? curve.y[point] : size;
      }
    }
  }
  return worst;
}

/// That which may have lost most. One that nothing vouches for comes first.
WallEvidence worstWall(const std::vector<PartView>& views) {
  std::vector<WallEvidence> walls;
  for (const PartView& view : views) {
    const WallEvidence* own = wallEvidenceOf(view.result.workspace);
    walls.push_back(own == nullptr ? WallEvidence() : *own);
  }
  WallEvidence worst = std::ranges::min(walls, {}, [](const WallEvidence& wall) {
    return std::fmax((wall.thickness + guardBand * wall.sigma) / wall.stated, -1);
  });
  for (const WallEvidence& wall : walls) {
    // The same margin, in the worst one's sigma.
    worst.thinnest =
        std::min(worst.thinnest, wall.thinnest + guardBand * std::min(worst.sigma - wall.sigma, 0.0));
  }
  return worst;
}

}  // namespace

void addMergedCoverage(Workspace& mosaic, const PartGrid& grid, const std::vector<PartView>& views) {
  Coverage merged{.shallowest = 0, .deepest = INFINITY, .gaps = gapsOf(views)};
  for (const PartView& view : views) {
    const auto* known = view.result.workspace.find<Coverage>("coverage");
    const Coverage own = known == nullptr ? Coverage() : *known;
    // One that is not known makes the whole so.
    merged.shallowest = std::isnan(own.shallowest) ? noValue : std::max(merged.shallowest, own.shallowest);
    merged.deepest = std::isnan(own.deepest) ? noValue : std::min(merged.deepest, own.deepest);
  }
  const Mask& inspected = *mosaic.find<Mask>("inspected");
  merged.judgedFraction =
      static_cast<double>(std::ranges::count(inspected.pixels, 1)) / static_cast<double>(inspected.size());
  addUnseenAreas(merged.gaps, *mosaic.find<Mask>("seen"), grid);
  mosaic.products.erase("seen");
  mosaic.products["coverage"] = std::make_shared<const Coverage>(std::move(merged));
  mosaic.products["wall"] = std::make_shared<const std::any>(worstWall(views));
  if (auto graph = worstDetectability(views)) {
    mosaic.products["detectability"] = std::make_shared<const Graph>(*std::move(graph));
  }
}

}  // namespace heatwake
