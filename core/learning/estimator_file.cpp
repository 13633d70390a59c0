#include "heatwake/core/learning/estimator_file.h"

#include <algorithm>

#include <fmt/format.h>

#include "heatwake/core/learning/crack_training.h"
#include "heatwake/core/setup/document.h"
#include "heatwake/core/setup/setup_text.h"
#include "heatwake/core/setup/units.h"
#include "heatwake/core/support/draft_folder.h"
#include "heatwake/core/support/save_text.h"

namespace heatwake {
namespace {

constexpr std::string_view estimatorFormat = "heatwake-crack-estimator";
constexpr int estimatorVersion = 1;

std::string quantityLine(std::string_view key, double value, Dimension dimension) {
  return fmt::format("{} = \"{}\"\n", key, formatQuantity(value, dimension, 9));
}

std::string rangeLine(std::string_view key, ValueRange range) {
  return fmt::format("{} = [\"{}\", \"{}\"]\n", key, formatQuantity(range.least, Dimension::length, 9),
                     formatQuantity(range.most, Dimension::length, 9));
}

std::string neuronLines(std::string_view key, const NumberRows& neurons) {
  std::string text = fmt::format("{} = [\n", key);
  for (const auto& weights : neurons) {
    text += fmt::format("  [{:.9g}],\n", fmt::join(weights, ", "));
  }
  return text + "]\n";
}

const Entry& itemOf(const Entry& table, std::string_view name) {
  if (const Entry* item = table.find(name)) {
    return *item;
  }
  throw InputError("{}: {} is missing, so the estimator is damaged; train it again.", table.origin, name);
}

bool isEstimator(const Entry& document) {
  const Entry* format = document.find("format");
  return format != nullptr && format->spelling == estimatorFormat;
}

NumberRows neuronsFrom(const Entry& list, std::size_t inputs, std::optional<std::size_t> count) {
  NumberRows neurons;
  for (const Entry& row : list.items) {
    if (row.items.size() != inputs + 1) {
      throw row.refusal(fmt::format("must hold {} numbers; train the estimator again.", inputs + 1));
    }
    std::ranges::transform(row.items, std::back_inserter(neurons.emplace_back()),
                           [](const Entry& weight) { return weight.quantity(Dimension::none); });
  }
  if (neurons.empty() || neurons.size() != count.value_or(neurons.size())) {
    throw list.refusal("has the wrong number of neurons; train the estimator again.");
  }
  return neurons;
}

LayeredMedium mediumFrom(const Entry& document) {
  const double loss = itemOf(document, "surface_loss").quantity(Dimension::heatTransfer, 0);
  LayeredMedium medium{.frontLoss = loss, .backLoss = loss};
  for (const Entry& layer : itemOf(document, "layers").tables()) {
    requireKnownItems(layer, {"thickness", "conductivity", "lateral_conductivity", "diffusivity"});
    const auto positive = [&](std::string_view name, Dimension dimension) {
      return itemOf(layer, name).quantity(dimension, 1e-12);
    };
    const double conductivity = positive("conductivity", Dimension::conductivity);
    const double anisotropy = positive("lateral_conductivity", Dimension::conductivity) / conductivity;
    medium.slabs.push_back({.thickness = layer.find("thickness") == nullptr
                                             ? HUGE_VAL
                                             : positive("thickness", Dimension::length),
                            .conductivity = conductivity,
                            .heatCapacity = conductivity / positive("diffusivity", Dimension::diffusivity),
                            .anisotropy = {anisotropy, anisotropy}});
  }
  return medium;
}

}  // namespace

void checkEstimatorPlace(const std::filesystem::path& file) {
  const DraftFolder writable(file);
  if (std::error_code unknown; !exists(file, unknown)) {
    return;
  }
  try {
    if (isEstimator(readDocument(file, estimatorVersion))) {
      return;
    }
  } catch (const InputError&) {
    // What cannot be read is not ours to replace.
  }
  throw InputError("{} exists, and is no estimator of this heatwake's; choose another name.", file.string());
}

void saveEstimator(const CrackEstimator& estimator, const std::filesystem::path& file) {
  const auto& [domain, network, holdOut] = estimator;
  std::string text = fmt::format("format = \"{}\"\nversion = {}\n", estimatorFormat, estimatorVersion) +
                     tomlLine("material", domain.material) +
                     quantityLine("surface_loss", domain.medium.frontLoss, Dimension::heatTransfer);
  for (const Slab& slab : domain.medium.slabs) {
    text += "\n[[layers]]\n" +
            (std::isinf(slab.thickness) ? "" : quantityLine("thickness", slab.thickness, Dimension::length)) +
            quantityLine("conductivity", slab.conductivity, Dimension::conductivity) +
            quantityLine("lateral_conductivity", slab.lateralConductivity(), Dimension::conductivity) +
            quantityLine("diffusivity", slab.diffusivity(), Dimension::diffusivity);
  }
  text += "\n[valid]\n" + rangeLine("diameters", domain.diameter) + rangeLine("depths", domain.depth) +
          rangeLine("gaps", domain.gap) + quantityLine("blur", domain.blur, Dimension::length);
  text += fmt::format(
      "\n[hold_out]\ncracks = {}\ndiameter_rms = {:.4f}\ndiameter_worst = {:.4f}\ndepth_rms = {:.4f}\n"
      "depth_worst = {:.4f}\n",
      holdOut.cracks, holdOut.rms.diameter, holdOut.worst.diameter, holdOut.rms.depth, holdOut.worst.depth);
  text += "\n[network]\n" + neuronLines("hidden", network.hidden) + neuronLines("output", network.output);
  checkEstimatorPlace(file);
  saveText(file, text);
}

CrackEstimator readEstimator(const std::filesystem::path& file) {
  const Entry document = readDocument(file, estimatorVersion);
  if (!isEstimator(document)) {
    throw InputError("{} is no estimator; make one with `heatwake train`.", file.string());
  }
  const Entry& valid = itemOf(document, "valid");
  const Entry& holdOut = itemOf(document, "hold_out");
  const Entry& network = itemOf(document, "network");
  const auto error = [&](std::string_view name) {
    return itemOf(holdOut, name).quantity(Dimension::none, 0);
  };
  NumberRows hidden = neuronsFrom(itemOf(network, "hidden"), crackFeatureNames.size(), std::nullopt);
  NumberRows output = neuronsFrom(itemOf(network, "output"), hidden.size(), 2);
  return {.domain = {.medium = mediumFrom(document),
                     .material = itemOf(document, "material").text(),
                     .blur = itemOf(valid, "blur").quantity(Dimension::length, 1e-9),
                     .diameter = lengthRangeFrom(itemOf(valid, "diameters")),
                     .depth = lengthRangeFrom(itemOf(valid, "depths")),
                     .gap = lengthRangeFrom(itemOf(valid, "gaps"))},
          .network = {std::move(hidden), std::move(output)},
          .holdOut = {itemOf(holdOut, "cracks").integer(1, 1e6),
                      {error("diameter_rms"), error("depth_rms")},
                      {error("diameter_worst"), error("depth_worst")}}};
}

}  // namespace heatwake
