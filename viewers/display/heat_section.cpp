#include "heatwake/viewers/display/heat_section.h"

#include <algorithm>
#include <cmath>

#include "heatwake/core/data/statistics.h"

namespace heatwake::viewer {
namespace {

constexpr int sectionRows = 320;

int lengthOf(const InteriorField& field, const FlowSection& section) {
  return section.alongY ? field.height : field.width;
}

std::size_t pixelAt(const InteriorField& field, const FlowSection& section, int along) {
  return section.alongY ? along * field.width + section.position : section.position * field.width + along;
}

/// One layer of cells at the section's moment, in its shading.
Image layerOf(const InteriorField& field, const FlowSection& section, int layer) {
  const auto before = static_cast<std::size_t>(section.moment);
  const std::size_t after = std::min(before + 1, field.times.size() - 1);
  const auto share = static_cast<float>(section.moment - std::floor(section.moment));
  Image cells(field.width, field.height);
  const float* early = &field.rise[(before * field.layers() + layer) * cells.size()];
  const float* late = &field.rise[(after * field.layers() + layer) * cells.size()];
  for (std::size_t cell = 0; cell < cells.size(); ++cell) {
    cells[cell] = early[cell] + share * (late[cell] - early[cell]);
  }
  if (section.shading == FlowShading::beyondMedian) {
    const auto usual = static_cast<float>(median(sampleOf(cells.pixels, 2000)));
    std::ranges::transform(cells.pixels, cells.pixels.begin(), [usual](float rise) { return rise - usual; });
  }
  return cells;
}

/// Of the finite values; 0 and 0 without any.
std::pair<double, double> rangeOf(std::span<const float> values) {
  const std::vector<float> finite = sampleOf(values, values.size());
  return finite.empty() ? std::pair(0.0F, 0.0F)
                        : std::pair(std::ranges::min(finite), std::ranges::max(finite));
}

Picture shaded(Image values, const InteriorField& field, FlowShading shading) {
  auto [low, high] = rangeOf(values.pixels);
  const bool difference = shading == FlowShading::beyondMedian;
  if (difference) {
    high = std::max({high, -low, 1e-4});
    low = -high;
  } else if (shading == FlowShading::oneScale) {
    // From the second quarter on: just after a flash the skin is so hot that all else would be black.
    low = high = 0;
    const std::size_t plane = static_cast<std::size_t>(field.width) * field.height;
    for (std::size_t time = field.times.size() / 4; time < field.times.size(); ++time) {
      high = std::max(high, rangeOf({&field.rise[time * field.layers() * plane], plane}).second);
    }
  }
  // Rounding should not be spread over the whole palette.
  high = std::max(high, low + 1e-3 * std::abs(high) + 1e-9);
  return {std::move(values),
          {paletteOf(difference ? ColourMap::blueRed : ColourMap::inferno), low, high},
          difference ? "Difference" : "Rise",
          displayUnit(Dimension::temperatureDifference)};
}

/// The gentler of the gradients to the cells above and below, so that the jump at a crack stays sharp.
double gradientIn(const Image& cells, const std::vector<double>& depths, int along, int layer) {
  if (layer == 0 || layer + 1 == cells.height) {
    return 0;
  }
  const double above =
      2 * (cells(along, layer) - cells(along, layer - 1)) / (depths[layer + 1] - depths[layer - 1]);
  const double below =
      2 * (cells(along, layer + 1) - cells(along, layer)) / (depths[layer + 2] - depths[layer]);
  return above * below > 0 ? std::copysign(std::min(std::abs(above), std::abs(below)), above) : 0;
}

}  // namespace

double timeAt(const InteriorField& field, double moment) {
  const auto before = static_cast<std::size_t>(moment);
  return std::lerp(field.times[before], field.times[std::min(before + 1, field.times.size() - 1)],
                   moment - std::floor(moment));
}

FlowSection tellingSection(const HeatFlow& flow) {
  const InteriorField& field = flow.field;
  FlowSection section{.position = field.height / 2,
                      .moment = static_cast<double>(field.times.size() - 1) / 2};
  if (flow.flaws.empty()) {
    return section;
  }
  const Image& top = flow.flaws.front().top;
  std::vector<std::size_t> pixels;
  for (std::size_t pixel = 0; pixel < top.size(); ++pixel) {
    if (std::isfinite(top[pixel])) {
      pixels.push_back(pixel);
    }
  }
  double strongest = 0;
  // The first quarter shows the heating more than the part.
  for (std::size_t time = field.times.size() / 4; time < field.times.size() && !pixels.empty(); ++time) {
    const Image surface =
        layerOf(field, {.moment = static_cast<double>(time), .shading = FlowShading::beyondMedian}, 0);
    double sum = 0;
    for (const std::size_t pixel : pixels) {
      sum += surface[pixel];
    }
    if (std::abs(sum) > strongest) {
      strongest = std::abs(sum);
      section = {.position = static_cast<int>(pixels[pixels.size() / 2] / field.width),
                 .moment = static_cast<double>(time)};
    }
  }
  return section;
}

Picture surfacePicture(const HeatFlow& flow, const FlowSection& section) {
  return shaded(layerOf(flow.field, section, 0), flow.field, section.shading);
}

Picture sectionPicture(const HeatFlow& flow, const FlowSection& section) {
  const InteriorField& field = flow.field;
  Image cells(lengthOf(field, section), field.layers());
  for (int layer = 0; layer < cells.height; ++layer) {
    const Image plane = layerOf(field, section, layer);
    for (int along = 0; along < cells.width; ++along) {
      cells(along, layer) = plane[pixelAt(field, section, along)];
    }
  }
  Image values(cells.width, sectionRows, noPixel);
  for (int along = 0; along < cells.width; ++along) {
    for (int row = 0, layer = 0; row < sectionRows; ++row) {
      const double depth = (row + 0.5) / sectionRows * field.depths.back();
      while (depth > field.depths[layer + 1]) {
        ++layer;
      }
      const double middle = (field.depths[layer] + field.depths[layer + 1]) / 2;
      values(along, row) =
          cells(along, layer) + (depth - middle) * gradientIn(cells, field.depths, along, layer);
    }
  }
  return shaded(std::move(values), field, section.shading);
}

std::vector<FlawCut> flawsInSection(const HeatFlow& flow, const FlowSection& section) {
  std::vector<FlawCut> cuts;
  const int length = lengthOf(flow.field, section);
  for (const FlawExtent& flaw : flow.flaws) {
    const auto pixel = [&](int along) { return pixelAt(flow.field, section, along); };
    const auto isCut = [&](int along) {
      return along >= 0 && along < length && std::isfinite(flaw.top[pixel(along)]);
    };
    Polygon tops;
    Polygon bottoms;
    for (int along = 0; along < length; ++along) {
      for (const int side : {-1, 0, 1}) {
        // Its ends lie at the pixels' edges.
        if (isCut(along) && (side == 0 || !isCut(along + side))) {
          tops.push_back({along + side / 2.0, flaw.top[pixel(along)]});
          bottoms.push_back(
              {along + side / 2.0, std::min<double>(flaw.bottom[pixel(along)], flow.field.depths.back())});
        }
      }
      if (isCut(along) && !isCut(along + 1)) {
        tops.insert(tops.end(), bottoms.rbegin(), bottoms.rend());
        cuts.push_back({tops, std::isinf(flaw.bottom[pixel(along)])});
        tops.clear();
        bottoms.clear();
      }
    }
  }
  return cuts;
}

}  // namespace heatwake::viewer
