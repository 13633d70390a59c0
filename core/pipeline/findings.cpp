#include "heatwake/core/pipeline/findings.h"

#include <algorithm>

namespace heatwake {
namespace {

template <class Value>
Value fieldIn(const Record& record, std::string_view name) {
  const Record::Field* field = record.find(name);
  const auto* value = field == nullptr ? nullptr : std::get_if<Value>(&field->value);
  return value == nullptr ? Value() : *value;
}

}  // namespace

const Record& findingsOf(const Workspace& workspace, std::string_view step) {
  static const Record none;
  const auto run =
      std::ranges::find(workspace.history.rbegin(), workspace.history.rend(), step, &StepRun::step);
  return run == workspace.history.rend() ? none : run->findings;
}

std::string textIn(const Record& record, std::string_view name) { return fieldIn<std::string>(record, name); }

std::vector<double> seriesIn(const Record& record, std::string_view name) {
  return fieldIn<std::vector<double>>(record, name);
}

}  // namespace heatwake
