#include "binding.h"

#include <chrono>
#include <thread>

#include "heatwake/core/pipeline/arguments.h"
#include "heatwake/core/support/parallel.h"
#include "heatwake/core/support/version.h"
#include "heatwake/core/text/safe_text.h"

namespace heatwake::python {
namespace {

using namespace py::literals;

const char* annotationOf(const Parameter& parameter) {
  switch (parameter.type) {
    case ParameterType::flag:
      return "bool";
    case ParameterType::integer:
      return "int";
    case ParameterType::number:
      return "float | str";
    case ParameterType::file:
      return "PathLike";
    case ParameterType::regions:
      return "ArrayLike | str";
    default:
      return "str";
  }
}

py::list declaredSteps() {
  py::list steps;
  for (const RegisteredStep& step : plugins().steps()) {
    py::list parameters;
    for (const Parameter& parameter : step.parameters) {
      parameters.append(py::dict("name"_a = parameter.name, "summary"_a = textOf(parameter.summary),
                                 "takes"_a = textOf(describe(parameter)),
                                 "annotation"_a = annotationOf(parameter),
                                 "default"_a = textOf(spell(parameter, parameter.fallback))));
    }
    steps.append(py::dict("name"_a = step.name, "summary"_a = textOf(step.summary),
                          "inputs"_a = describe(step.inputs), "outputs"_a = describe(step.outputs),
                          "parameters"_a = parameters));
  }
  return steps;
}

void bindErrors(py::module_& module) {
  static const py::handle inputError =
      py::exception<InputError>(module, "InputError", PyExc_ValueError).release();
  inputError.attr("__doc__") =
      "Something that the user can mend. It names the file or key, the cause and the remedy.";
  py::register_local_exception_translator([](std::exception_ptr thrown) {
    try {
      std::rethrow_exception(std::move(thrown));
    } catch (const InputError& error) {
      PyErr_SetObject(inputError.ptr(), textOf(error.what()).ptr());
    }
  });
}

}  // namespace

const Registry& plugins() {
  static const Registry registry = loadPlugins();
  return registry;
}

std::vector<Entry> entriesOfKeys(const Keys& keys, const Path& folder) {
  std::vector<Entry> entries;
  for (const auto& [key, value] : keys) {
    entries.push_back(parseAssignment(fmt::format("{}={}", key, value), "Python"));
    entries.back().folder = folder;
  }
  return entries;
}

py::str textOf(std::string_view text) { return printable(text); }

py::list textsOf(std::span<const std::string> texts) {
  py::list list;
  std::ranges::for_each(texts, [&](const std::string& text) { list.append(textOf(text)); });
  return list;
}

Progress progressOf(const RunOptions& options, const char* task) {
  return Progress([&options, task](double done) { return options.onProgress(task, done); });
}

py::array viewOfMemory(const py::dtype& type, std::vector<py::ssize_t> shape, const void* values,
                       std::shared_ptr<const void> owner) {
  using Owner = std::shared_ptr<const void>;
  const py::capsule base(new Owner(std::move(owner)), [](void* held) { delete static_cast<Owner*>(held); });
  py::array view(type, std::move(shape), values, base);
  view.attr("flags").attr("writeable") = false;
  return view;
}

void Attendance::attend(const std::function<void(const RunOptions&)>& work) const {
  using Clock = std::chrono::steady_clock;
  if (threads && *threads < 1) {
    throw InputError("threads is {}; give at least 1, or None for all cores.", *threads);
  }
  const std::thread::id caller = std::this_thread::get_id();
  Clock::time_point next;
  std::exception_ptr raised;
  const auto lookIn = [&](std::string_view step, double fraction) {
    if (std::this_thread::get_id() != caller) {
      return true;
    }
    if (!raised && Clock::now() >= next) {
      const py::gil_scoped_acquire held;
      try {
        if (PyErr_CheckSignals() != 0) {
          throw py::error_already_set();
        }
        if (!progress.is_none()) {
          progress(step, fraction);
        }
      } catch (...) {
        raised = std::current_exception();
      }
      next = Clock::now() + std::chrono::milliseconds(100);
    }
    return !raised;
  };
  try {
    const py::gil_scoped_release released;
    const auto limit = limitThreads(threads);
    work({.onProgress = lookIn});
  } catch (const Cancelled&) {
    if (!raised) {
      throw;
    }
  }
  if (raised) {
    std::rethrow_exception(raised);
  }
}

}  // namespace heatwake::python

PYBIND11_MODULE(_native, module) {
  using namespace heatwake::python;
  bindErrors(module);
  module.attr("version") = heatwake::version();
  module.def("steps", declaredSteps);
  module.def("plugin_problems", [] { return textsOf(plugins().problems()); });
  py::class_<Attendance>(module, "Attendance").def(py::init<std::optional<int>, py::object>());
  bindFrames(module);
  bindAnalysis(module);
  bindBatch(module);
  bindQualifying(module);
}
