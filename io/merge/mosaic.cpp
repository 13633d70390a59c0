#include "heatwake/io/merge/mosaic.h"

#include <opencv2/imgproc.hpp>

namespace heatwake {
namespace {

/// The maps that mean the same in every view.
constexpr std::array mergedMaps = {"depth",     "depth_sigma",   "peak_contrast", "phase_contrast",
                                   "thickness", "smallest_flaw", "depth_reached", "part_z"};

/// Zero where the view did not judge.
Image weightsOf(const Workspace& view, const Placement& placement) {
  const auto* inspected = view.find<Mask>("inspected");
  const auto* judged = inspected != nullptr ? inspected : view.find<Mask>("region");
  cv::Mat_<std::uint8_t> inside(placement.height() + 2, placement.width() + 2, std::uint8_t{0});
  for (int y = 0; y < placement.height(); ++y) {
    for (int x = 0; x < placement.width(); ++x) {
      inside(y + 1, x + 1) =
          placement.isPlaced(x, y) && (judged == nullptr || (judged->contains(x, y) && (*judged)(x, y) != 0))
              ? 1
              : 0;
    }
  }
  cv::Mat_<float> distance;
  cv::distanceTransform(inside, distance, cv::DIST_L2, cv::DIST_MASK_5);
  const double fade = std::min(placement.width(), placement.height()) / 4.0;
  constexpr int block = 4;
  Image weights(placement.width(), placement.height());
  for (int y = 0; y < weights.height; ++y) {
    double size = noValue;
    for (int x = 0; x < weights.width; ++x) {
      if (const double inward = distance(y + 1, x + 1); inward > 0) {
        size = std::isnan(size) || x % block == 0 ? 1e3 * placement.footprintAt({1.0 * x, 1.0 * y}).size()
                                                  : size;
        weights(x, y) = static_cast<float>(std::pow(std::tanh(inward / fade) / size, 2));
      }
    }
  }
  return weights;
}

}  // namespace

Mosaic::Mosaic(PartGrid grid)
    : grid_(grid),
      weights_(grid.width, grid.height),
      bestWeights_(weights_),
      bestViews_(grid.width, grid.height, noPixel),
      seen_(grid.width, grid.height) {}

void Mosaic::add(int number, const StoredResult& view) {
  const Placement& placement = *placementOf(view.workspace);
  const Image weights = weightsOf(view.workspace, placement);
  struct Blend {
    const Image& from;
    Image& to;
    std::string_view name;
  };
  std::vector<Blend> blends;
  for (const char* name : mergedMaps) {
    const Map* own = view.workspace.find<Map>(name);
    if (own != nullptr && own->image.size() == weights.size()) {
      if (!maps_.contains(name)) {
        maps_[name] = {Image(grid_.width, grid_.height, noPixel), own->dimension, own->title};
      }
      // Kelvins and counts do not mix.
      if (maps_[name].dimension == own->dimension) {
        blends.push_back({own->image, maps_[name].image, name});
      }
    }
  }
  forEachCellSeen(placement, grid_, [&](std::size_t cell, Point pixel) {
    const float weight = valueNear(weights, pixel);
    const float share = weight > 0 ? weight / (weights_[cell] += weight) : 0;
    seen_[cell] = 1;
    if (weight > bestWeights_[cell]) {
      bestWeights_[cell] = weight;
      bestViews_[cell] = static_cast<float>(number);
    }
    for (const auto& [from, to, name] : blends) {
      const float value = name.starts_with("depth") ? valueNear(from, pixel) : valueBetween(from, pixel);
      if (std::isfinite(value) && (weight > 0 || name == "part_z")) {
        to[cell] = std::isnan(to[cell]) ? value : to[cell] + share * (value - to[cell]);
      }
    }
  });
}

Workspace Mosaic::finish(double radius) && {
  weights_ = bestWeights_ = {};
  Workspace workspace;
  for (auto& [name, map] : maps_) {
    workspace.products[name] = std::make_shared<const Map>(std::move(map));
  }
  Mask inspected(grid_.width, grid_.height);
  std::ranges::transform(bestViews_.pixels, inspected.pixels.begin(),
                         [](float number) { return number > 0; });
  workspace.products["inspected"] = std::make_shared<const Mask>(std::move(inspected));
  workspace.products["seen"] = std::make_shared<const Mask>(std::move(seen_));
  workspace.products["best_view"] =
      std::make_shared<const Map>(Map{std::move(bestViews_), Dimension::none, "The view that saw it best"});
  placeOnGrid(workspace, grid_, radius);
  return workspace;
}

}  // namespace heatwake
