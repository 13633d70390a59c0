#include "simulated_shot.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <random>

namespace heatwake::testing {
namespace {

constexpr double faceLoss = 10;

Mask cellsOf(const Scene& scene, Polygon outline) {
  for (Point& point : outline) {
    point = {(point.x + 0.5) * scene.cellsPerPixel - 0.5, (point.y + 0.5) * scene.cellsPerPixel - 0.5};
  }
  return rasterise({outline}, scene.width * scene.cellsPerPixel, scene.height * scene.cellsPerPixel);
}

/// Even down to the deepest flaw, and wider below it. The first lies on the surface and the last on the back.
std::vector<double> nodeDepths(const Scene& scene) {
  double deepest = 8 * scene.layerSpacing;
  for (const SimulatedFlaw& flaw : scene.flaws) {
    deepest = std::max(deepest, flaw.depth + 2 * scene.layerSpacing);
  }
  std::vector<double> depths = {0};
  for (double step = scene.layerSpacing; depths.back() + 1.6 * step < scene.thickness;) {
    depths.push_back(depths.back() + step);
    step *= depths.back() > deepest ? 1.25 : 1;
  }
  depths.push_back(scene.thickness);
  return depths;
}

/// Temperatures and conductances per unit of surface, with a spare layer at each end so that every node has
/// six neighbours.
class Plate {
 public:
  explicit Plate(const Scene& scene)
      : scene_(scene),
        columns_(scene.width * scene.cellsPerPixel),
        layer_(columns_ * scene.height * scene.cellsPerPixel),
        depths_(nodeDepths(scene)),
        heat_(layer_ * (depths_.size() + 2)),
        next_(heat_),
        capacity_(heat_),
        toRight_(heat_),
        toFront_(heat_),
        toBelow_(heat_) {
    std::vector<float> conduction(heat_.size());  // as a multiple of the plate's
    std::fill(conduction.begin() + layer_, conduction.end() - layer_, 1.0F);
    std::vector<float> resistance(heat_.size());
    for (const SimulatedFlaw& flaw : scene.flaws) {
      carve(flaw, conduction, resistance);
    }
    connect(conduction, resistance);
  }

  void absorb(double energy) {
    for (int cell = 0; cell < layer_; ++cell) {
      const int row = cell / columns_;
      const Point place{(cell % columns_ + 0.5) / scene_.cellsPerPixel - 0.5,
                        (row + 0.5) / scene_.cellsPerPixel - 0.5};
      heat_[layer_ + cell] += energy * scene_.absorption(place) / capacity_[layer_ + cell];
    }
  }

  void advance(double from, double to) {
    const int steps = static_cast<int>(std::ceil((to - from) / longestStep_));
    const double step = (to - from) / steps;
    for (int index = 0; index < steps; ++index) {
      if (const double lit = std::clamp(scene_.pulse - (from + index * step), 0.0, step); lit > 0) {
        absorb(scene_.energy * lit / scene_.pulse);
      }
      conduct(step);
    }
  }

  Image surface() const {
    Image image(scene_.width, scene_.height);
    const int side = scene_.cellsPerPixel;
    for (int cell = 0; cell < layer_; ++cell) {
      image(cell % columns_ / side, cell / columns_ / side) +=
          heat_[layer_ + cell] / static_cast<float>(side * side);
    }
    return image;
  }

 private:
  void carve(const SimulatedFlaw& flaw, std::vector<float>& conduction,
             std::vector<float>& resistance) const {
    const Mask cells = cellsOf(scene_, flaw.outline);
    const auto above = static_cast<std::size_t>(solvedDepth(scene_, flaw) / scene_.layerSpacing) + 1;
    for (int cell = 0; cell < layer_; ++cell) {
      if (cells[cell] == 0) {
        continue;
      }
      if (flaw.kind == SimulatedFlaw::Kind::crack) {
        resistance[above * layer_ + cell] = flaw.resistance;
        continue;
      }
      for (std::size_t node = above + 1; node <= depths_.size(); ++node) {
        conduction[node * layer_ + cell] = flaw.kind == SimulatedFlaw::Kind::cavity ? 0 : 10;
      }
    }
  }

  // An insert also holds ten times the heat, which keeps the time step.
  void connect(const std::vector<float>& conduction, const std::vector<float>& resistance) {
    const auto between = [&](int node, int other) {
      const double sum = conduction[node] + conduction[other];
      return sum > 0 ? 2 * conduction[node] * conduction[other] / sum : 0;
    };
    const int levels = static_cast<int>(depths_.size());
    const double sideways = scene_.lateralConductivity * std::pow(scene_.cellsPerPixel / scene_.pixelSize, 2);
    std::fill_n(toBelow_.begin(), layer_, faceLoss);
    for (int node = layer_; node < (levels + 1) * layer_; ++node) {
      const int level = node / layer_ - 1;
      const double gap = depths_[std::min(level + 1, levels - 1)] - depths_[level];
      const double height = (gap + depths_[level] - depths_[std::max(level - 1, 0)]) / 2;
      capacity_[node] = scene_.heatCapacity * height * std::max(conduction[node], 1.0F);
      toRight_[node] = (node + 1) % columns_ == 0 ? 0 : sideways * height * between(node, node + 1);
      toFront_[node] =
          node % layer_ + columns_ >= layer_ ? 0 : sideways * height * between(node, node + columns_);
      toBelow_[node] =
          gap == 0 ? faceLoss
                   : 1 / (gap / (scene_.conductivity * between(node, node + layer_)) + resistance[node]);
      const double total = toRight_[node] + toRight_[node - 1] + toFront_[node] + toFront_[node - columns_] +
                           toBelow_[node] + toBelow_[node - layer_];
      longestStep_ = std::min(longestStep_, 0.6 * capacity_[node] / total);
    }
  }

  void conduct(float step) {
    const float* heat = heat_.data();
    float* __restrict next = next_.data();
    const int end = static_cast<int>(heat_.size()) - layer_;
#pragma GCC ivdep
    for (int node = layer_; node < end; ++node) {
      const auto flow = [&](const std::vector<float>& conductance, int stride) {
        return conductance[node] * (heat[node + stride] - heat[node]) +
               conductance[node - stride] * (heat[node - stride] - heat[node]);
      };
      // The last term keeps the far tail of the heat clear of denormal numbers, which are slow.
      next[node] =
          heat[node] +
          step * (flow(toRight_, 1) + flow(toFront_, columns_) + flow(toBelow_, layer_)) / capacity_[node] +
          1e-15F;
    }
    std::swap(heat_, next_);
  }

  const Scene& scene_;
  int columns_;
  int layer_;
  std::vector<double> depths_;
  std::vector<float> heat_, next_, capacity_, toRight_, toFront_, toBelow_;
  double longestStep_ = std::numeric_limits<double>::infinity();
};

Image blurredAlong(const Image& image, double sigma, int dx, int dy) {
  Image result(image.width, image.height);
  double total = 0;
  for (int offset = -3; offset <= 3; ++offset) {
    const double weight = std::exp(-offset * offset / std::max(2 * sigma * sigma, 1e-9));
    total += weight;
    for (int y = 0; y < image.height; ++y) {
      for (int x = 0; x < image.width; ++x) {
        result(x, y) += weight * image(std::clamp(x + offset * dx, 0, image.width - 1),
                                       std::clamp(y + offset * dy, 0, image.height - 1));
      }
    }
  }
  std::ranges::for_each(result.pixels, [=](float& value) { value /= total; });
  return result;
}

}  // namespace

std::vector<Image> solve(const Scene& scene) {
  Plate plate(scene);
  if (scene.pulse == 0) {
    plate.absorb(scene.energy);
  }
  std::vector<Image> frames;
  double now = 0;
  for (int frame = 0; frame < scene.frames; ++frame) {
    const double time = frame / scene.frameRate - scene.start;
    if (time > 0) {
      plate.advance(now, time);
      now = time;
    }
    frames.push_back(time > 0 ? plate.surface() : Image(scene.width, scene.height));
  }
  return frames;
}

SequencePtr film(const Scene& scene, const std::vector<Image>& rise, const Lens& lens) {
  std::mt19937 random(lens.seed);
  std::normal_distribution<float> normal;
  Image gain(scene.width, scene.height);
  Image offset = gain;
  for (int y = 0; y < scene.height; ++y) {
    for (int x = 0; x < scene.width; ++x) {
      gain(x, y) =
          (1 + 0.01 * normal(random)) * lens.response({static_cast<double>(x), static_cast<double>(y)});
      offset(x, y) = 295 + 0.05 * normal(random);
    }
  }
  SequenceInfo info{.format = "simulation",
                    .width = scene.width,
                    .height = scene.height,
                    .frames = scene.frames,
                    .dimension = Dimension::temperature,
                    .pixelSize = scene.pixelSize};
  // The solver's first moments are too coarse to use; a real camera is dazzled then.
  const float clipLevel = 400;
  std::vector<float> pixels;
  for (int frame = 0; frame < scene.frames; ++frame) {
    info.times.push_back(frame / scene.frameRate);
    const double age = info.times.back() - scene.start;
    const bool dazzled = scene.pulse == 0 && scene.frequency == 0 && age > 0 && age <= 1 / scene.frameRate;
    const Image seen = blurredAlong(blurredAlong(rise[frame], lens.blur, 1, 0), lens.blur, 0, 1);
    for (std::size_t i = 0; i < seen.size(); ++i) {
      pixels.push_back(dazzled ? clipLevel : offset[i] + gain[i] * seen[i] + lens.noise * normal(random));
    }
  }
  return sequenceInMemory(std::move(info), std::move(pixels));
}

Setup setupOf(const Scene& scene) {
  Setup setup;
  if (scene.pulse > 0) {
    setup.excitation = {.kind = ExcitationKind::longPulse, .duration = scene.pulse};
  }
  if (scene.frequency > 0) {
    setup.excitation = {.kind = ExcitationKind::periodic, .frequency = scene.frequency};
  }
  const Material material{.conductivity = scene.conductivity,
                          .heatCapacity = scene.heatCapacity,
                          .lateralConductivity = {{scene.lateralConductivity, scene.lateralConductivity}}};
  setup.specimen = {.layers = {{material, scene.thickness}}, .surfaceLoss = faceLoss};
  return setup;
}

double solvedDepth(const Scene& scene, const SimulatedFlaw& flaw) {
  return (std::floor(flaw.depth / scene.layerSpacing) + 0.5) * scene.layerSpacing;
}

double solvedDiameter(const Scene& scene, const SimulatedFlaw& flaw) {
  const auto cells = static_cast<double>(std::ranges::count(cellsOf(scene, flaw.outline).pixels, 1));
  return 2 * std::sqrt(cells / std::numbers::pi) / scene.cellsPerPixel;
}

Polygon blob(Point centre, double radius, double lobes, double stretch, double turn) {
  Polygon outline;
  for (int degrees = 0; degrees < 360; degrees += 4) {
    const double angle = degrees * std::numbers::pi / 180;
    const double reach = radius * (1 + lobes * std::cos(3 * angle));
    const Point local{reach * std::cos(angle) * std::sqrt(stretch),
                      reach * std::sin(angle) / std::sqrt(stretch)};
    outline.push_back({centre.x + local.x * std::cos(turn) - local.y * std::sin(turn),
                       centre.y + local.x * std::sin(turn) + local.y * std::cos(turn)});
  }
  return outline;
}

Polygon box(Point corner, Point opposite) {
  return {corner, {opposite.x, corner.y}, opposite, {corner.x, opposite.y}};
}

}  // namespace heatwake::testing
