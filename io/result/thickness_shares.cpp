#include "heatwake/io/result/thickness_shares.h"

#include <algorithm>
#include <cmath>

#include "heatwake/io/result/ruling.h"

namespace heatwake {
namespace {

/// Of values that lie just within a limit, noise puts this share beyond the guard band.
constexpr double chanceBeyondGuard = 0.023;

struct Thicknesses {
  Image value;
  Image sigma;
  bool areCurves = false;
};

std::optional<Thicknesses> thicknessesIn(const Workspace& workspace) {
  const auto* map = workspace.find<Map>("thickness");
  const auto* sigma = workspace.find<Map>("thickness_sigma");
  if (map != nullptr && sigma != nullptr && map->image.size() == sigma->image.size()) {
    return Thicknesses{map->image, sigma->image};
  }
  for (const char* name : {"thickness_fit", "gauge_curves"}) {
    if (const auto* graph = workspace.find<Graph>(name); graph != nullptr && !graph->readings.empty()) {
      const Image row(static_cast<int>(graph->readings.size()), 1);
      Thicknesses curves{row, row, true};
      for (std::size_t i = 0; i < row.size(); ++i) {
        curves.value[i] = graph->readings[i].values.number("thickness");
        curves.sigma[i] = graph->readings[i].values.number("thickness_sigma");
      }
      return curves;
    }
  }
  return std::nullopt;
}

}  // namespace

std::optional<ThicknessShares> thicknessSharesOf(const Workspace& workspace, const Acceptance& limits) {
  const auto found = thicknessesIn(workspace);
  if (!found) {
    return std::nullopt;
  }
  const Image& values = found->value;
  const double least = limits.minThickness ? limits.minThickness->value : 0;
  const double most =
      limits.maxThickness ? limits.maxThickness->value : std::numeric_limits<double>::infinity();
  const auto isOutBy = [&](int x, int y, double deviations) {
    return values.contains(x, y) &&
           std::max(least - values(x, y), values(x, y) - most) > deviations * found->sigma(x, y);
  };
  // No camera resolves a lone pixel, so one is a fault of its own.
  const auto liesOutBy = [&](int x, int y, double deviations) {
    return isOutBy(x, y, deviations) &&
           (found->areCurves || isOutBy(x - 1, y, deviations) || isOutBy(x + 1, y, deviations) ||
            isOutBy(x, y - 1, deviations) || isOutBy(x, y + 1, deviations));
  };
  const auto* region = workspace.find<Mask>("thickness_region");
  ThicknessShares shares{.whole = found->areCurves ? "curves" : "area"};
  for (int y = 0; y < values.height; ++y) {
    for (int x = 0; x < values.width; ++x) {
      if (region == nullptr || region->size() != values.size() || (*region)[y * values.width + x] != 0) {
        shares.pixels += 1;
        shares.unknown += static_cast<double>(std::isnan(values(x, y) + found->sigma(x, y)));
        shares.thin += static_cast<double>(values(x, y) < least);
        shares.thick += static_cast<double>(values(x, y) > most);
        shares.surelyOut += static_cast<double>(liesOutBy(x, y, guardBand));
        shares.possiblyOut += static_cast<double>(liesOutBy(x, y, -guardBand));
      }
    }
  }
  if (!found->areCurves) {
    shares.surelyOut =
        std::max(shares.surelyOut - chanceBeyondGuard * (shares.possiblyOut - shares.surelyOut), 0.0);
  }
  for (double* share :
       {&shares.thin, &shares.thick, &shares.surelyOut, &shares.possiblyOut, &shares.unknown}) {
    *share /= std::max(shares.pixels, 1.0);
  }
  shares.unknown = shares.pixels > 0 ? shares.unknown : 1;
  return shares;
}

}  // namespace heatwake
