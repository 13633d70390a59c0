#pragma once

#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>
#include <pybind11/stl/filesystem.h>

#include "heatwake/core/pipeline/run.h"

// The module heatwake._native. The package beside it makes that pleasant; _native.pyi lists what is here.

namespace heatwake::python {

namespace py = pybind11;

using Path = std::filesystem::path;
using Keys = std::map<std::string, std::string>;

struct Frames {
  SequencePtr sequence;
};

/// Loaded once, as Python's own modules are.
const Registry& plugins();

/// Files that they name are relative to `folder`.
std::vector<Entry> entriesOfKeys(const Keys& keys, const Path& folder = {});

/// Whatever its bytes.
py::str textOf(std::string_view text);
py::list textsOf(std::span<const std::string> texts);

/// For work that is no recipe.
Progress progressOf(const RunOptions& options, const char* task);

/// A view that cannot be written, and keeps its owner alive.
py::array viewOfMemory(const py::dtype& type, std::vector<py::ssize_t> shape, const void* values,
                       std::shared_ptr<const void> owner);

/// How long work is run from Python.
struct Attendance {
  std::optional<int> threads;
  py::object progress = py::none();

  /// Releases the GIL for the work, and takes it back now and then, for Ctrl-C and `progress`. What either
  /// raises cancels the work, and is raised from here.
  void attend(const std::function<void(const RunOptions&)>& work) const;
};

void bindFrames(py::module_& module);
void bindAnalysis(py::module_& module);
void bindBatch(py::module_& module);
void bindQualifying(py::module_& module);

}  // namespace heatwake::python
