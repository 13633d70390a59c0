#pragma once

// What the thermal-wave steps share: their parameters, and the way from a table or recordings to phases.

#include <algorithm>
#include <numbers>

#include <boost/algorithm/string/split.hpp>

#include "heatwake/core/pipeline/plugin.h"
#include "heatwake/core/setup/materials.h"
#include "heatwake/core/support/words.h"
#include "heatwake/filters/periodic/lock_in.h"
#include "heatwake/filters/waves/phase_scan.h"
#include "periodic_inputs.h"

namespace heatwake {

inline constexpr double waveDegree = std::numbers::pi / 180;

inline Parameter waveLength(std::string name, std::string summary, Argument fallback = {},
                            double least = 1e-8) {
  return {.name = std::move(name),
          .summary = std::move(summary),
          .fallback = std::move(fallback),
          .dimension = Dimension::length,
          .least = least,
          .most = 1};
}

inline std::vector<Parameter> waveParametersAnd(std::vector<Parameter> own) {
  using enum ParameterType;
  own.insert(
      own.end(),
      {{.name = "phase_noise",
        .summary = "The standard deviation of one phase, with that of the reference.",
        .fallback = 0.5 * waveDegree,
        .dimension = Dimension::angle,
        .least = 1e-3 * waveDegree,
        .most = 30 * waveDegree},
       {.name = "phase_sign",
        .summary = "How the tables count a lag.",
        .type = choice,
        .fallback = std::string("auto"),
        .choices = {"auto", "lag-negative", "lag-positive"}},
       {.name = "phase_zero",
        .summary = "What a table's phase of 0 is, without a reference: the heating, or a thick sample.",
        .type = choice,
        .fallback = std::string("heating"),
        .choices = {"heating", "half-space"}},
       {.name = "reference", .summary = "A table of the phases of a thick, uniform sample.", .type = file},
       {.name = "reference_material", .summary = "That sample's, which matters under a beam.", .type = text},
       waveLength("beam",
                  "The diameter of a Gaussian beam, at 1/e2 of its peak. Without it, the heating is even.",
                  {}, 1e-6),
       waveLength("spot", "The diameter of the spot that the detector sees, in the beam's centre.", 0.0, 0),
       waveLength("roughness", "The thickness of a layer on top that stands for a rough surface.", 0.0, 0),
       {.name = "roughness_conductivity",
        .summary = "That layer's, as a share of the material's.",
        .fallback = 0.5,
        .least = 0.01,
        .most = 1},
       {.name = "regions",
        .summary = "The places to read in a recording; by default its whole frame.",
        .type = regions},
       {.name = "recordings",
        .summary = "Further recordings of the same view at other frequencies, in the input's folder: "
                   "\"b.tif, c.tif\".",
        .type = text}});
  return own;
}

/// Separated by semicolons, or if there are none by commas.
inline std::vector<std::string> listArgument(const StepContext& context, const std::string& name) {
  const std::string text = context.optionalArgument<std::string>(name).value_or("");
  const char separator = text.find(';') == std::string::npos ? ',' : ';';
  std::vector<std::string> items;
  boost::split(items, text, [=](char letter) { return letter == separator; });
  std::ranges::for_each(items, [](std::string& item) { item = std::string(trimmed(item)); });
  std::erase(items, "");
  return items;
}

/// The phases of a step's input, and what they were taken with.
class WaveInput {
 public:
  /// `sound` is the part that a region of that name shows. Some fits need no common zero of the phases.
  WaveInput(const StepContext& context, bool needsZero, const LayeredMedium* sound = nullptr)
      : context_(context) {
    readConditions();
    const auto& input = context.input<Sequence>("sequence");
    const std::optional<double> frequency = context.job.setup.excitation.frequency;
    const auto soundRegion =
        sound == nullptr ? std::nullopt : context.optionalArgument<std::vector<Polygon>>("sound");
    if (const auto file = context.optionalArgument<std::filesystem::path>("reference"); file && soundRegion) {
      context.warn("The sound region gives the instrument's phase, so the reference is not used.");
    } else if (file) {
      const SequencePtr table = openCompanion(
          context, *file, {.input = {.text = {.encoding = context.job.setup.input.text.encoding}}});
      reference_ = phasesOfTable(*table, frequency, file->string());
    }
    const auto regions = context.optionalArgument<std::vector<Polygon>>("regions");
    isTable_ = input.info().points && input.info().points->isScan();
    if (!isTable_) {
      readRecordings(input, regions.value_or(std::vector<Polygon>()), needsZero,
                     soundRegion ? sound : nullptr);
    } else if (soundRegion || regions || !listArgument(context, "recordings").empty()) {
      throw InputError("{} is a table, and regions, sound and recordings serve images; remove them.",
                       context.job.input.string());
    } else {
      written_ = phasesOfTable(input, frequency, context.job.input.string());
    }
  }

  const PhaseConditions& conditions() const { return conditions_; }

  /// As stated, or as the phases suggest.
  bool lagsArePositive() const {
    const auto& sign = context_.argument<std::string>("phase_sign");
    const bool suggested =
        reference_ ? reference_->looksLikeLags() : isTable_ && !isNormalised() && written_.looksLikeLags();
    return sign == "auto" ? suggested : sign == "lag-positive";
  }

  /// Whether the other sign is possible too. Against the heating, any part lags by 0 to 90 degrees.
  bool signIsOpen() const { return signIsUnstated() && (reference_ || isNormalised()); }
  bool signIsUnstated() const {
    return (isTable_ || reference_) && context_.argument<std::string>("phase_sign") == "auto";
  }

  /// As leads over the heating.
  PhaseScan phases(bool lagsPositive) const {
    const double sign = lagsPositive ? -1 : 1;
    std::optional<InstrumentPhase> instrument;
    if (reference_) {
      PhaseSweep all;
      for (const PhaseSweep& sweep : reference_->places) {
        std::ranges::for_each(sweep, [&](PhaseReading one) {
          all.push_back({one.frequency, sign * one.phase});
        });
      }
      instrument.emplace(all, referenceSample(), conditions_.optics);
    }
    PhaseScan scan = written_;
    for (PhaseSweep& sweep : scan.places) {
      for (auto& [frequency, phase] : sweep) {
        const double zero = instrument                   ? instrument->at(frequency)
                            : isTable_ && isNormalised() ? 45 * waveDegree
                                                         : 0;
        phase = wrappedPhase((isTable_ ? sign : 1) * phase - zero);
      }
    }
    return scan;
  }

  /// Notes the sign that was used, with a warning unless it is stated, or is the usual one and beyond doubt.
  void reportSign(bool lagsPositive, bool doubtful) const {
    context_.findings.set("phase_sign", lagsPositive ? "lag-positive" : "lag-negative");
    if (signIsUnstated() && (lagsPositive || doubtful)) {
      context_.warn(fmt::format("A lag is taken to be {} in the table{}; state it with phase_sign.",
                                lagsPositive ? "positive" : "negative",
                                doubtful ? ", which the phases cannot confirm" : ""));
    }
  }

 private:
  bool isNormalised() const { return context_.argument<std::string>("phase_zero") == "half-space"; }

  void readConditions() {
    conditions_ = {.surface = {context_.argument<double>("roughness"),
                               context_.argument<double>("roughness_conductivity")},
                   .noise = context_.argument<double>("phase_noise")};
    const double spot = context_.argument<double>("spot");
    if (const auto beam = context_.optionalArgument<double>("beam")) {
      if (spot > 50 * *beam) {
        throw InputError(
            "The spot is over 50 times as wide as the beam; that sees what even heating gives, so leave out "
            "both.");
      }
      conditions_.optics = BeamAndSpot(*beam, spot);
    }
  }

  LayeredMedium referenceSample() const {
    constexpr double endless = std::numeric_limits<double>::infinity();
    if (const auto name = context_.optionalArgument<std::string>("reference_material")) {
      const Entry entry{.key = "reference_material", .spelling = *name, .origin = context_.job.recipeName};
      return {{slabOf(findMaterial(builtInMaterials(), entry).material, endless)}};
    }
    if (context_.optionalArgument<double>("beam")) {
      throw InputError(
          "Under a beam, the reference's phase depends on its material; give reference_material.");
    }
    return {{{endless, 1, 1e6}}};
  }

  /// Returns the region of each.
  std::vector<std::vector<Polygon>> namePlaces(const Sequence& input, const std::vector<Polygon>& regions) {
    // Each curve of a point radiometer is a pixel.
    std::vector<std::vector<Polygon>> places;
    if (const auto& points = input.info().points; points && regions.empty()) {
      written_.names = namesOf(points->signals, &Signal::name);
      for (int x = 0; x < input.info().width; ++x) {
        places.push_back({{{x - 0.5, -0.5}, {x + 0.5, -0.5}, {x + 0.5, 0.5}, {x - 0.5, 0.5}}});
      }
    }
    for (const Polygon& region : regions) {
      places.push_back({region});
      written_.names.push_back(fmt::format("Region {}", places.size()));
    }
    if (places.empty()) {
      places.emplace_back();
      written_.names = {"Whole frame"};
    }
    written_.places.resize(places.size());
    return places;
  }

  void readRecordings(const Sequence& input, const std::vector<Polygon>& regions, bool needsZero,
                      const LayeredMedium* sound) {
    const std::vector<std::vector<Polygon>> places = namePlaces(input, regions);
    const std::vector<std::string> others = listArgument(context_, "recordings");
    const Job& job = context_.job;
    Excitation excitation = job.setup.excitation;
    double startSigma = 0;
    for (std::size_t i = 0; i <= others.size(); ++i) {
      const std::filesystem::path file = i == 0 ? job.input : job.input.parent_path() / others[i - 1];
      const SequencePtr other = i == 0 ? nullptr : openShotOfSameView(context_, file);
      const LockIn locked = lockedIn(i == 0 ? input : *other, excitation, file.string());
      excitation.frequency.reset();  // the setup's is that of the input
      double zero = 0;
      if (sound != nullptr) {
        zero = phaseInRegion(locked.phase, context_.argument<std::vector<Polygon>>("sound")) -
               conditions_.phaseOf(*sound, locked.frequency);
      } else if (needsZero && !reference_) {
        startSigma = std::isnan(locked.offsetSigma) ? noValue : std::max(startSigma, locked.offsetSigma);
      }
      if (std::isnan(zero) || std::isnan(startSigma)) {
        throw InputError(
            "{}: {}.", file.string(),
            std::isnan(zero)
                ? "the sound region has no phases; put it on a heated part of the frame"
                : "the heating's start is not recorded, so its phases have no zero; give excitation.start");
      }
      for (std::size_t place = 0; place < places.size(); ++place) {
        if (const double phase = phaseInRegion(locked.phase, places[place]); !std::isnan(phase)) {
          written_.places[place].push_back({locked.frequency, phase - zero});
        }
      }
    }
    conditions_.noise = std::hypot(conditions_.noise, startSigma);
  }

  LockIn lockedIn(const Sequence& recording, const Excitation& excitation, const std::string& name) const {
    if (recording.info().times.empty()) {
      throw InputError("{} has no time stamps, so its frequency is not known; give --frame-rate.", name);
    }
    return lockIn(recording, modulationIn(context_, recording, excitation, name),
                  context_.progress.part(0, 0));
  }

  const StepContext& context_;
  PhaseConditions conditions_;
  PhaseScan written_;
  std::optional<PhaseScan> reference_;
  bool isTable_ = false;
};

}  // namespace heatwake
