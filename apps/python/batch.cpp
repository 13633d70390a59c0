#include <algorithm>

#include "binding.h"
#include "heatwake/io/batch/overview.h"

namespace heatwake::python {
namespace {

/// These cross to other processes, and so are plain tuples.
using ShotTuple = std::tuple<Path, py::bytes, Path>;
using EndingTuple = std::pair<std::string, std::string>;

BatchShot shotOf(const ShotTuple& shot) { return {std::get<0>(shot), std::get<1>(shot), std::get<2>(shot)}; }

py::tuple begin(const Batch& batch, const std::vector<Path>& inputs) {
  ShotList list;
  Attendance().attend([&](const RunOptions&) { list = beginBatch(batch, inputs, plugins()); });
  std::vector<ShotTuple> shots;
  shots.reserve(list.shots.size());
  for (const BatchShot& shot : list.shots) {
    shots.emplace_back(shot.input, shot.label, shot.result);
  }
  return py::make_tuple(shots, textsOf(list.warnings));
}

py::tuple runOne(const Batch& batch, const ShotTuple& given, const Attendance& attendance) {
  const BatchShot shot = shotOf(given);
  ShotEnding ending;
  attendance.attend([&](const RunOptions& options) { ending = runShot(batch, shot, plugins(), options); });
  return py::make_tuple(nameOf(ending.status), textOf(ending.failure));
}

py::str finish(const Batch& batch, const std::vector<ShotTuple>& given,
               const std::vector<EndingTuple>& told) {
  std::vector<BatchShot> shots;
  std::ranges::transform(given, std::back_inserter(shots), shotOf);
  std::vector<ShotEnding> endings;
  for (const auto& [name, failure] : told) {
    endings.push_back({.failure = failure});
    for (const ShotStatus status : {ShotStatus::done, ShotStatus::unchanged, ShotStatus::failed}) {
      endings.back().status = name == nameOf(status) ? status : endings.back().status;
    }
  }
  std::string text;
  Attendance().attend([&](const RunOptions&) { text = writeOverview(batch, shots, endings); });
  return textOf(text);
}

}  // namespace

void bindBatch(py::module_& module) {
  py::class_<Batch>(module, "Batch")
      .def(py::init([](const Path& recipe, const std::optional<Path>& setup, const Keys& keys,
                       const Path& base, const Path& folder) {
        return Batch{recipe, setup, entriesOfKeys(keys, base), folder};
      }))
      .def("begin", begin)
      .def("run", runOne)
      .def("finish", finish);
}

}  // namespace heatwake::python
