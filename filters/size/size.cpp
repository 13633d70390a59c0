#include "heatwake/filters/size/size.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "heatwake/core/data/flags.h"
#include "heatwake/core/data/outline_geometry.h"
#include "heatwake/core/support/parallel.h"
#include "heatwake/filters/calibrate/contrast/contrast_noise.h"
#include "heatwake/filters/size/early_anomaly.h"
#include "heatwake/filters/size/extrapolation.h"
#include "heatwake/filters/size/size_series.h"
#include "heatwake/filters/size/thresholds.h"
#include "heatwake/filters/support/neighbourhood.h"
#include "heatwake/filters/support/outline.h"
#include "heatwake/filters/support/uncertainty.h"

namespace heatwake {
namespace {

template <class Field>
std::vector<double> columnOf(const SizeSeries& series, Field field) {
  std::vector<double> values(series.sizes.size());
  std::ranges::transform(series.sizes, values.begin(), field);
  return values;
}

/// A flaw that already showed in the first frames lost more to the normalisation in its middle than at its
/// edge, which widens it. If its contrast rises at once, or it is brighter than marks are, the anomaly in the
/// heating is its own and is given back.
void undoNormalisation(Stack& contrast, const Shot& shot, const Patch& patch, bool isMark) {
  const EarlyAnomaly anomaly = earlyAnomalyOf(patch, shot.heating);
  const Stack reference = cropped(shot.reference, patch.window);
  const auto rise = meanCurve(contrast, patch.core);
  const auto sound = meanCurve(reference, patch.core);
  const bool risesAtOnce = rise[1] / sound[1] - rise[0] / sound[0] > earlyFlawContrast;
  if (isMark || anomaly.ofCore > 1 + (risesAtOnce ? earlyFlawContrast : brightestMark)) {
    for (std::size_t i = 0; i < contrast.pixels.size(); ++i) {
      const float ratio = anomaly.ratio[i % anomaly.ratio.size()];
      contrast.pixels[i] = (contrast.pixels[i] + reference.pixels[i]) * ratio - reference.pixels[i];
    }
  }
}

Stack ownContrast(const Shot& shot, const Patch& patch, const Indication& indication) {
  Stack own = cropped(shot.contrast, patch.window);
  undoNormalisation(own, shot, patch, isFlagged(indication, "surface-mark"));
  const float sign = indication.polarity == Polarity::hot ? 1 : -1;
  for (int bin = 0; bin < own.count(); ++bin) {
    std::ranges::transform(
        own.frame(bin), patch.foreign.pixels, own.frame(bin).begin(),
        [=](float value, std::uint8_t isForeign) { return isForeign != 0 ? noPixel : sign * value; });
  }
  return own;
}

void flagContactsOf(Indication& indication, const Patch& patch, const Stack& contrast) {
  const Mask reach = dilated(patch.inside, 1.5);
  std::size_t unseen = 0;
  bool atBorder = false;
  bool touches = false;
  for (int y = 0; y < reach.height; ++y) {
    for (int x = 0; x < reach.width; ++x) {
      const int column = patch.window.x + x;
      const int row = patch.window.y + y;
      if (reach(x, y) != 0) {
        atBorder |= column == 0 || row == 0 || column + 1 == contrast.width || row + 1 == contrast.height;
        touches |= patch.foreign(x, y) != 0;
        unseen += std::isfinite(contrast(column, row, 0)) ? 0 : 1;
      }
    }
  }
  if (touches && !isFlagged(indication, "surface-mark")) {
    addFlag(indication, "touches-neighbour");
    widenUncertainty(indication, Measurand::diameter, {.model = touchingError * indication.diameter()});
  }
  if (atBorder || unseen > 2) {
    addFlag(indication, "cut-by-edge");
  }
}

Record recordOf(const FittedLine& line, const std::string& quantity, Dimension dimension,
                const SizeSeries& series, std::vector<double> values, Dimension clock) {
  Record record;
  record.set(quantity, line.intercept, dimension)
      .set(quantity + "_sigma", line.interceptSigma, dimension)
      .set("times", columnOf(series, &ApparentSize::time), clock)
      .set("series", values, dimension);
  std::ranges::transform(series.sizes, values.begin(), [&](const ApparentSize& size) {
    return line.intercept + line.slope * std::sqrt(size.time);
  });
  return record.set("fit", std::move(values), dimension);
}

struct Diameter {
  double value = 0;
  Budget budget;
};

/// Records each method's extrapolation, and returns the best diameter.
Diameter extrapolateSizes(Indication& indication, const SizeSeries& series, Dimension clock) {
  const auto times = columnOf(series, &ApparentSize::time);
  const auto roots = columnOf(series, [](const ApparentSize& size) { return std::sqrt(size.time); });
  const auto sigmas = columnOf(series, &ApparentSize::sigma);

  const auto widths = columnOf(series, &ApparentSize::fwhm);
  indication.estimates["fwhm"] = recordOf(extrapolateToZero(roots, widths, sigmas, likelyShrinkage),
                                          "diameter", Dimension::pixels, series, widths, clock)
                                     .set("diameter_at_peak", series.fwhmAtPeak, Dimension::pixels);

  const auto areas = columnOf(series, &ApparentSize::tailArea);
  FittedLine area = extrapolateToZero(
      roots, areas, columnOf(series, [](const ApparentSize& size) { return std::sqrt(size.tailArea + 1); }),
      1);
  const bool areaFollows = area.intercept > 0;
  indication.estimates["histogram_area"] = recordOf(area, "area", Dimension::pixelArea, series, areas, clock);
  if (!areaFollows) {
    indication.estimates["histogram_area"]
        .set("area", noValue, Dimension::pixelArea)
        .set("area_sigma", noValue, Dimension::pixelArea)
        .set("reason", "The series does not lead back to a positive area.");
  }

  // With blur taken out, a crack's edge retreats with sqrt(t) as heat slips under it (Almond and Lau), and a
  // cavity's starts level. The two lines bracket the truth.
  const auto sharp = columnOf(series, &ApparentSize::deblurred);
  const FittedLine steep = extrapolateToZero(roots, sharp, sigmas, likelyShrinkage);
  const FittedLine level = extrapolateToZero(times, sharp, sigmas, likelyShrinkage / 2);
  indication.estimates["deblurred_fwhm"] =
      recordOf(steep, "diameter", Dimension::pixels, series, sharp, clock)
          .set("diameter_against_time", level.intercept, Dimension::pixels);
  const double diameter = std::midpoint(steep.intercept, level.intercept);
  return {diameter,
          {.clutter = std::midpoint(steep.interceptSigma, level.interceptSigma),
           .model = std::hypot((steep.intercept - level.intercept) / 2, shapeError * diameter)}};
}

Diameter meanSize(Indication& indication, const SizeSeries& series, Dimension clock) {
  indication.estimates["fwhm"]
      .set("times", columnOf(series, &ApparentSize::time), clock)
      .set("series", columnOf(series, &ApparentSize::fwhm), Dimension::pixels)
      .set("diameter_at_peak", series.fwhmAtPeak, Dimension::pixels);
  double weights = 0;
  double sum = 0;
  for (const ApparentSize& size : series.sizes) {
    weights += 1 / (size.sigma * size.sigma);
    sum += size.deblurred / (size.sigma * size.sigma);
  }
  return {sum / weights, {.clutter = 1 / std::sqrt(weights), .model = likelyShrinkage / 2 * sum / weights}};
}

/// Returns the outline in the patch's pixels, before any offset, and the best diameter.
std::pair<Polygon, Diameter> chooseSize(Indication& indication, const SizeSeries& series, const Shot& shot) {
  const Dimension clock = shot.contrast.clock;
  const bool followed = shot.startKnown && series.sizes.size() > 1;
  Diameter size =
      followed ? extrapolateSizes(indication, series, clock) : meanSize(indication, series, clock);
  const auto widen = [&](double share) {
    size.budget.model = std::hypot(size.budget.model, share * size.value);
  };
  if (2 * std::ranges::count(series.sizes, false, &ApparentSize::resolved) > std::ssize(series.sizes)) {
    addFlag(indication, "unresolved");
    widen(unresolvedError);
  }
  if (!shot.coldKnown) {
    widen(estimatedColdError);
  }
  if (!followed) {
    addFlag(indication, "not-extrapolated", "That tends to be small.");
  }
  if (series.stillRising) {
    addFlag(indication, "still-rising");
  }
  // Over a flaw of one depth the contour shrinks. One that grows follows a floor that slopes away.
  if (series.fwhmAtPeak > wideningRatio * size.value + 2 * size.budget.sigma() &&
      !isFlagged(indication, "unresolved")) {
    addFlag(indication, "uneven-depth",
            "It widens with time; this is its size at peak contrast, and deeper parts may reach further.");
    return {series.outlineAtPeak,
            {series.fwhmAtPeak,
             {.clutter = size.budget.clutter,
              .model = std::max(series.fwhmAtPeak - size.value, likelyShrinkage * series.fwhmAtPeak)}}};
  }
  return {series.outline, size};
}

Record coreContrastOf(const Shot& shot, const Patch& patch) {
  std::vector<double> relative = meanCurve(cropped(shot.contrast, patch.window), patch.core);
  std::ranges::transform(relative, meanCurve(cropped(shot.reference, patch.window), patch.core),
                         relative.begin(), std::divides());
  std::vector<double> times(relative.size());
  std::ranges::transform(shot.contrast.bins, times.begin(), &Bin::time);
  return Record().set("times", times, shot.contrast.clock).set("series", relative);
}

/// In clutter that detection saw through, a contour of the plain contrast may wander off.
bool followsFlaw(const Indication& measured, const Indication& found) {
  // A flaw is often found before all of it shows.
  const double ratio = measured.diameter() / found.diameter();
  const auto raggednessOf = [](const Indication& own) { return perimeterOf(own.outline) / own.diameter(); };
  const Point move{measured.centre().x - found.centre().x, measured.centre().y - found.centre().y};
  return ratio > leastSizeRatio && ratio < mostSizeRatio &&
         std::hypot(move.x, move.y) < measured.diameter() / 3 &&
         measured.diameterSigma < measured.diameter() / 2 &&
         raggednessOf(measured) < mostRaggedness * raggednessOf(found);
}

Indication sized(const Indications& all, std::size_t index, const Shot& shot, const ContrastNoise& noise) {
  const Stack& contrast = shot.contrast;
  Indication indication = all[index];
  const Patch patch = patchAround(all, index, contrast);
  const SizeSeries series =
      measureSizes(ownContrast(shot, patch, indication), patch, noise, shot.part.firstClearBin);

  indication.estimates["contrast"] = coreContrastOf(shot, patch);
  Indication measured = indication;
  if (!series.sizes.empty()) {
    const auto [local, size] = chooseSize(measured, series, shot);
    const double area = std::numbers::pi / 4 * std::pow(std::max(size.value, 1.0), 2);
    measured.outline =
        offsetToArea(shifted(local, patch.window.x, patch.window.y), area, contrast.width, contrast.height);
    setUncertainty(measured, Measurand::diameter, size.budget);
  }
  if (!series.sizes.empty() && followsFlaw(measured, indication)) {
    indication = std::move(measured);
  } else {
    addFlag(indication, "not-sized");
    setUncertainty(indication, Measurand::diameter, {.model = foundOutlineError * indication.diameter()});
  }
  widenUncertainty(indication, Measurand::diameter,
                   {.scale = scaleSigmaAt(shot, indication.outline) * indication.diameter()});
  setExtent(indication);
  return indication;
}

}  // namespace

void flagContacts(Indications& indications, const Stack& contrast) {
  parallelFor(static_cast<int>(indications.size()), [&](int index) {
    flagContactsOf(indications[index], patchAround(indications, index, contrast), contrast);
  });
}

Indications sizeIndications(Indications indications, const Shot& shot, const Progress& progress) {
  const Stack& contrast = shot.contrast;
  const ContrastNoise noise(shot);
  const Indications found = indications;
  parallelFor(
      static_cast<int>(found.size()),
      [&](int index) { indications[index] = sized(found, index, shot, noise); }, progress);
  flagContacts(indications, contrast);
  return indications;
}

void flagChangesOfThickness(Indications& indications, const Image& thickness) {
  for (Indication& indication : indications) {
    const Mask inside = rasterise({indication.outline}, thickness.width, thickness.height);
    int explained = 0;
    for (std::size_t i = 0; i < inside.size(); ++i) {
      explained += inside[i] != 0 && std::isfinite(thickness[i]) ? 1 : 0;
    }
    if (explained > thicknessChangeShare * indication.area()) {
      addFlag(indication, "thickness-change");
    }
  }
}

}  // namespace heatwake
