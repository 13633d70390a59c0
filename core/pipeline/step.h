#pragma once

#include <algorithm>
#include <filesystem>
#include <functional>
#include <optional>
#include <stdexcept>

#include "heatwake/core/pipeline/parameter.h"
#include "heatwake/core/pipeline/workspace.h"
#include "heatwake/core/setup/setup.h"
#include "heatwake/core/support/progress.h"

namespace heatwake {

class Registry;

/// What a recipe is run on.
struct Job {
  std::filesystem::path input;
  Setup setup;
  std::filesystem::path resultFolder;
  std::string recipeName;
  /// If the user listed several files, as a shell does for a pattern. `input` then only names them.
  std::vector<std::filesystem::path> listedFiles;
  /// Gives the SHA-256 of the input, if the caller knows it or has begun it. Otherwise the input is read for
  /// it.
  std::function<std::string(const Progress&)> inputSha256;
};

/// A product that a step takes or gives.
struct Port {
  std::string name;
  ProductType type = ProductType::stack;
  bool optional = false;
};

/// All that a running step may see and do.
struct StepContext {
  const Job& job;
  const Registry& registry;
  const Arguments& arguments;
  Workspace& workspace;
  /// What the step found out, for the result.
  Record& findings;
  Progress progress;

  template <class Value>
  const Value& input(std::string_view name) const {
    if (const auto* value = workspace.find<Value>(name)) {
      return *value;
    }
    throw std::logic_error(fmt::format("a step reads '{}' without declaring it as an input", name));
  }

  /// Replacing a product ends every reference that input() gave to it.
  template <class Value>
  void output(const std::string& name, Value value) const {
    workspace.products.insert_or_assign(name, std::make_shared<const Value>(std::move(value)));
  }

  template <class Value>
  std::optional<Value> optionalArgument(const std::string& name) const {
    const Argument& given = arguments.at(name);
    return std::holds_alternative<std::monostate>(given) ? std::nullopt
                                                         : std::optional(std::get<Value>(given));
  }

  template <class Value>
  const Value& argument(const std::string& name) const {
    return std::get<Value>(arguments.at(name));
  }

  /// Unless the result has that sentence already.
  void warn(std::string sentence) const {
    if (std::ranges::count(workspace.warnings, sentence) == 0) {
      workspace.warnings.push_back(std::move(sentence));
    }
  }
};

/// A step, declared once.
struct Step {
  std::string name;
  std::string summary;
  std::vector<Port> inputs;
  std::vector<Port> outputs;
  std::vector<Parameter> parameters;
  std::function<void(const StepContext&)> run;
};

}  // namespace heatwake
