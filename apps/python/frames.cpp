// Recordings: from files, from arrays and from the simulator.

#include <cmath>
#include <cstring>

#include "binding.h"
#include "heatwake/core/data/linear_scale.h"
#include "heatwake/core/pipeline/open.h"
#include "heatwake/core/pipeline/overrides.h"
#include "heatwake/core/pipeline/save.h"
#include "heatwake/core/simulation/scene_file.h"
#include "heatwake/core/simulation/simulate.h"
#include "heatwake/core/support/parallel.h"
#include "heatwake/io/formats/support/bytes.h"
#include "heatwake/io/formats/support/frame_layout.h"
#include "heatwake/io/simulation/truth_json.h"

namespace heatwake::python {
namespace {

using namespace py::literals;

py::dtype dtypeOf(SampleType type) { return py::dtype(std::string(nameOf(type))); }

SampleType sampleTypeOf(const py::array& array) {
  for (int index = 0; index <= static_cast<int>(SampleType::float64); ++index) {
    if (const auto type = static_cast<SampleType>(index); array.dtype().equal(dtypeOf(type))) {
      return type;
    }
  }
  throw py::type_error("The array's type is none that a camera stores.");
}

/// Reads an array [frame, row, column] where it lies. A frame is copied only if its pixels are not in order.
class ArraySequence final : public ScaledSequence {
 public:
  ArraySequence(const py::array& array, SequenceInfo info)
      : info_(std::move(info)),
        first_(static_cast<const std::byte*>(array.data())),
        strides_{array.strides(0), array.strides(1), array.strides(2)},
        array_(array.inc_ref().ptr(), [](PyObject* held) {
          const py::gil_scoped_acquire turn;
          Py_DECREF(held);
        }) {}

  const SequenceInfo& info() const override { return info_; }
  std::optional<LinearScale> linearScale() const override { return LinearScale{}; }

  StoredFrame stored(int frame) const override {
    if (frame < 0 || frame >= info_.frames) {
      throw std::out_of_range("no such frame");
    }
    const auto size = static_cast<py::ssize_t>(bytesPerSample(info_.storedType));
    const std::byte* start = first_ + frame * strides_[0];
    if (strides_[2] == size && strides_[1] == size * info_.width) {
      return {info_.storedType, {start, info_.pixelsPerFrame() * size}, array_};
    }
    const Buffer copy(info_.pixelsPerFrame() * size);
    std::byte* to = copy.data();
    for (int y = 0; y < info_.height; ++y) {
      for (int x = 0; x < info_.width; ++x, to += size) {
        std::memcpy(to, start + y * strides_[1] + x * strides_[2], size);
      }
    }
    return {info_.storedType, copy.span(), copy.bytes().owner};
  }

 private:
  SequenceInfo info_;
  const std::byte* first_;
  std::array<py::ssize_t, 3> strides_;
  std::shared_ptr<PyObject> array_;
};

Frames framesOfArray(const py::array& array, bool inKelvin, std::vector<double> times) {
  if (array.ndim() != 3) {
    throw InputError("The array has {} axes; give one of [frame, row, column].", array.ndim());
  }
  const Extent extent = checkedExtent("The array", array.shape(2), array.shape(1), array.shape(0));
  const auto doesNotRise = [](double time, double next) {
    return next <= time || !std::isfinite(next - time);
  };
  if (!times.empty() &&
      (std::ssize(times) != extent.frames || std::ranges::adjacent_find(times, doesNotRise) != times.end())) {
    throw InputError("times must rise, and have one value for each of the {} frames.", extent.frames);
  }
  std::ranges::for_each(times, [first = times.empty() ? 0 : times.front()](double& time) { time -= first; });
  return {std::make_shared<ArraySequence>(
      array, SequenceInfo{.format = "array",
                          .width = extent.width,
                          .height = extent.height,
                          .frames = extent.frames,
                          .storedType = sampleTypeOf(array),
                          .dimension = inKelvin ? Dimension::temperature : Dimension::counts,
                          .times = std::move(times)})};
}

py::dict describeFramesTo(const Frames& frames) {
  const SequenceInfo& info = frames.sequence->info();
  py::dict details;
  for (const auto& [name, value] : info.details) {
    details[textOf(name)] = textOf(value);
  }
  return py::dict(
      "format"_a = textOf(info.format), "shape"_a = std::tuple(info.frames, info.height, info.width),
      "unit"_a = info.dimension == Dimension::temperature ? "K" : "counts", "times"_a = info.times,
      "pixel_size"_a = info.pixelSize, "details"_a = details, "warnings"_a = textsOf(info.warnings));
}

py::array_t<float> readFrames(const Frames& frames, const std::vector<int>& indices) {
  const SequenceInfo& info = frames.sequence->info();
  py::array_t<float> values(std::vector<py::ssize_t>{std::ssize(indices), info.height, info.width});
  float* first = values.mutable_data();
  Attendance().attend([&](const RunOptions& options) {
    parallelFor(
        static_cast<int>(indices.size()),
        [&](int index) {
          frames.sequence->read(indices[index],
                                {first + index * info.pixelsPerFrame(), info.pixelsPerFrame()});
        },
        progressOf(options, "read"));
  });
  return values;
}

py::array storedFrameOf(const Frames& frames, int index) {
  StoredFrame frame;
  Attendance().attend([&](const RunOptions&) { frame = frames.sequence->stored(index); });
  const SequenceInfo& info = frames.sequence->info();
  return viewOfMemory(dtypeOf(frame.type), {info.height, info.width}, frame.bytes.data(), frame.owner);
}

/// From a path, or from frames that have had no setup yet.
Frames openFrames(const std::variant<Frames, Path>& source, const std::optional<Path>& setupFile,
                  const Keys& keys) {
  Frames frames;
  Attendance().attend([&](const RunOptions&) {
    const Setup setup = setupWith(setupFile, entriesOfKeys(keys));
    const auto* path = std::get_if<Path>(&source);
    frames.sequence = path == nullptr ? applySetup(std::get<Frames>(source).sequence, setup)
                                      : openSequence(*path, setup, plugins());
  });
  return frames;
}

void saveFrames(const Frames& frames, const Path& file) {
  Attendance().attend([&](const RunOptions& options) {
    saveSequence(*asCalibrated(frames.sequence), file, writerFor(file, plugins()),
                 progressOf(options, "save"));
  });
}

py::tuple simulateFrames(const Path& sceneFile, const Attendance& attendance) {
  const SimulationScene scene = readScene(findScene(sceneFile));
  Simulation simulation;
  attendance.attend([&](const RunOptions& options) {
    simulation = simulate(scene, false, progressOf(options, "simulate"));
  });
  return py::make_tuple(Frames{simulation.shot}, scene.setup, truthJson(scene), textsOf(simulation.warnings));
}

}  // namespace

void bindFrames(py::module_& module) {
  py::class_<Frames>(module, "Frames")
      .def(py::init(&framesOfArray))
      .def("describe", describeFramesTo)
      .def("read", readFrames)
      .def("stored", storedFrameOf)
      .def("save", saveFrames);
  module.def("open_frames", openFrames);
  module.def("simulate", simulateFrames);
}

}  // namespace heatwake::python
