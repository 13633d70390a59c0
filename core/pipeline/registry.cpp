#include "heatwake/core/pipeline/registry.h"

#include <algorithm>
#include <cstdlib>
#include <sstream>

#include "heatwake/core/pipeline/arguments.h"
#include "heatwake/core/pipeline/blame.h"
#include "heatwake/core/pipeline/module.h"
#include "heatwake/core/setup/setup_file.h"
#include "heatwake/core/support/locations.h"

namespace heatwake {
namespace {

/// Names become parts of keys such as "segment.false_calls", which are read in lower case.
bool isKeyPart(std::string_view name) {
  return !name.empty() && std::ranges::all_of(name, [](unsigned char letter) {
    return std::islower(letter) != 0 || std::isdigit(letter) != 0 || letter == '-' || letter == '_';
  });
}

std::string faultOf(const Step& step) {
  if (!isKeyPart(step.name) || belongsToSetup(step.name)) {
    return "its name is that of a setup table, or is not made of small letters, digits and hyphens";
  }
  if (!step.run) {
    return "it has nothing to run";
  }
  std::set<std::string> taken = {"use", "enabled"};
  for (const Parameter& parameter : step.parameters) {
    if (!isKeyPart(parameter.name) || !taken.insert(parameter.name).second) {
      return fmt::format("the parameter name \"{}\" is malformed, reserved or repeated", parameter.name);
    }
    if (!admits(parameter, parameter.fallback)) {
      return fmt::format("the default of {} is not {}", parameter.name, describe(parameter));
    }
  }
  return "";
}

std::string faultOf(const Reader& reader) {
  return reader.recognises && reader.open ? "" : "it lacks a function";
}

std::string faultOf(const Writer& writer) {
  return writer.write && !writer.extensions.empty() ? "" : "it lacks a function or an extension";
}

template <class Result, class... Given>
void blameFor(std::function<Result(Given...)>& function, const std::string& culprit) {
  if (function) {
    function = [own = std::move(function), culprit](Given... given) {
      return blameOnFailure(culprit, [&] { return own(given...); });
    };
  }
}

}  // namespace

void Registry::add(Plugin plugin) {
  const auto admit = [&](auto& registered, auto offer, std::string_view kind) {
    const bool taken =
        std::ranges::any_of(registered, [&](const auto& earlier) { return earlier.name == offer.name; });
    const std::string fault = taken ? "an earlier one has that name" : faultOf(offer);
    if (fault.empty()) {
      registered.push_back(std::move(offer));
    } else {
      problems_.push_back(fmt::format("The {} \"{}\" of the plugin {} is left out, since {}.", kind,
                                      offer.name, plugin.name, fault));
    }
  };
  for (Step& step : plugin.steps) {
    admit(steps_, RegisteredStep{std::move(step), plugin.name, plugin.version}, "step");
  }
  for (Reader& reader : plugin.readers) {
    const std::string culprit = fmt::format("The reader {} of the plugin {}", reader.name, plugin.name);
    blameFor(reader.recognises, culprit);
    blameFor(reader.open, culprit);
    blameFor(reader.describedBy, culprit);
    admit(readers_, std::move(reader), "reader");
  }
  for (Writer& writer : plugin.writers) {
    blameFor(writer.write, fmt::format("The writer {} of the plugin {}", writer.name, plugin.name));
    admit(writers_, std::move(writer), "writer");
  }
}

void Registry::loadFolder(const std::filesystem::path& folder) {
  std::error_code failure;
  std::set<std::filesystem::path> files;
  for (const auto& item : std::filesystem::directory_iterator(folder, failure)) {
    if (item.path().extension() == ".so") {
      files.insert(item.path());
    }
  }
  if (failure) {
    problems_.push_back(
        fmt::format("The plugin folder {} cannot be read ({}).", folder.string(), failure.message()));
  }
  for (const auto& file : files) {
    try {
      if (modules_.insert(std::filesystem::canonical(file)).second) {
        add(loadModule(file));
      }
    } catch (const std::exception& error) {
      problems_.push_back(
          fmt::format("The plugin {} is left out ({}); rebuild or remove it.", file.string(), error.what()));
    }
  }
}

const RegisteredStep* Registry::findStep(std::string_view name) const {
  const auto step = std::ranges::find(steps_, name, &Step::name);
  return step == steps_.end() ? nullptr : &*step;
}

Registry loadPlugins() {
  Registry registry;
  registry.loadFolder(pluginFolder());
  const char* path = std::getenv("HEATWAKE_PLUGIN_PATH");
  std::istringstream folders(path == nullptr ? "" : path);
  for (std::string folder; std::getline(folders, folder, ':');) {
    // An empty item must not mean the current folder, which holds other people's data.
    if (!folder.empty()) {
      registry.loadFolder(folder);
    }
  }
  return registry;
}

}  // namespace heatwake
