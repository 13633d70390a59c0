#include "heatwake/io/result/layer_records.h"

#include <algorithm>
#include <set>

#include <fmt/format.h>

#include "heatwake/core/setup/materials.h"
#include "heatwake/core/support/words.h"

namespace heatwake {
namespace {

std::string originOf(const Material& material, std::size_t number, const Setup& setup, bool measured) {
  std::vector<std::string> stated = propertyKeys();
  std::erase_if(stated, [&](const std::string& key) {
    return !setup.given.contains(fmt::format("layers.{}.{}", number, key));
  });
  std::vector<std::string> sentences;
  if (measured) {
    sentences.emplace_back("The diffusivity is measured from this shot.");
  }
  if (!stated.empty()) {
    std::ranges::for_each(stated, [](std::string& key) { std::ranges::replace(key, '_', ' '); });
    sentences.push_back(fmt::format("The setup states {}.", listed(stated, "and")));
  }
  for (const LibraryMaterial& entry : material.name.empty() ? MaterialLibrary() : builtInMaterials()) {
    if (entry.name == material.name) {
      std::set<std::string> sources;
      std::ranges::for_each(entry.sources, [&](const auto& source) { sources.insert(source.second); });
      sentences.push_back(fmt::format("{} from heatwake's library: {}.",
                                      sentences.empty() ? "All is" : "The rest is",
                                      fmt::join(sources, "; ")));
    }
  }
  return fmt::to_string(fmt::join(sentences, " "));
}

}  // namespace

std::vector<Record> layerRecordsOf(const Workspace& workspace, const Job& job) {
  const auto* measured = workspace.find<Specimen>("specimen");
  std::vector<Record> records;
  for (const Layer& layer : (measured == nullptr ? job.setup.specimen : *measured).layers) {
    Record& record = records.emplace_back();
    if (layer.thickness) {
      record.set("thickness", *layer.thickness, Dimension::length);
    }
    if (const auto& material = layer.material) {
      record.set("material", material->name)
          .set("diffusivity", material->diffusivity(), Dimension::diffusivity);
      if (!material->diffusivityOnly) {
        record.set("conductivity", material->conductivity, Dimension::conductivity);
      }
      if (const auto& lateral = material->lateralConductivity) {
        record.set("conductivity_x", (*lateral)[0], Dimension::conductivity)
            .set("conductivity_y", (*lateral)[1], Dimension::conductivity);
      }
      record.set("origin",
                 originOf(*material, records.size(), job.setup, measured != nullptr && records.size() == 1));
    }
  }
  return records;
}

}  // namespace heatwake
