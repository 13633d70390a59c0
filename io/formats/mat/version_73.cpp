#include "heatwake/io/formats/mat/version_73.h"

#include <algorithm>
#include <set>

#include "heatwake/io/formats/hdf5/frames.h"
#include "heatwake/io/formats/mat/candidates.h"
#include "heatwake/io/formats/support/faults.h"

// Each variable has its class in an attribute. A cell array is a dataset of references. A struct is a group;
// in an array of structs, each field is a dataset of references that has no class.

namespace heatwake {
namespace {

std::string matlabClassOf(hid_t object) {
  const std::vector<std::string> texts = textAttribute(object, "MATLAB_class");
  return texts.empty() ? "" : texts.front();
}

Shape reversedShape(Shape shape) {
  std::ranges::reverse(shape);
  return shape;
}

/// Walks the variables without reading their numbers. Needs the caller's Hdf5Turn.
class Mat73Outliner {
 public:
  Mat73Outliner(std::filesystem::path file, hid_t root) : file_(std::move(file)), root_(root) {}

  MatValue structsIn(hid_t group, int depth = 0) {
    MatValue structs{.kind = MatValue::Kind::structs, .shape = {1, 1}};
    for (const std::string& name : linksIn(group)) {
      const Hdf5Id field(H5Oopen(group, name.c_str(), H5P_DEFAULT));
      const bool ofSeveral = matlabClassOf(field).empty() && holdsReferences(field);
      MatValue values =
          ofSeveral ? cellsIn(field, depth) : MatValue{.shape = {1, 1}, .items = {valueOf(field, depth)}};
      if (!structs.fields.empty() && values.shape != structs.shape) {
        throwDamaged(file_, "the fields of an array of structs differ in length");
      }
      structs.shape = values.shape;
      structs.fields.push_back(name);
      std::ranges::move(values.items, std::back_inserter(structs.items));
    }
    return structs;
  }

 private:
  static bool holdsReferences(hid_t object) {
    return H5Tequal(Hdf5Id(H5Dget_type(object)), H5T_STD_REF_OBJ) > 0;
  }

  /// The names in a group, without MATLAB's internal ones, which begin with #.
  std::vector<std::string> linksIn(hid_t group) const {
    std::vector<std::string> names;
    const auto keep = [](hid_t, const char* name, const H5L_info_t* link, void* kept) {
      if (link->type == H5L_TYPE_HARD && *name != '#') {
        static_cast<std::vector<std::string>*>(kept)->emplace_back(name);
      }
      return herr_t{0};
    };
    if (H5Literate(group, H5_INDEX_NAME, H5_ITER_INC, nullptr, keep, &names) < 0) {
      throwDamaged(file_, hdf5Complaint());
    }
    return names;
  }

  MatValue cellsIn(hid_t dataset, int depth) {
    const Hdf5Id space(H5Dget_space(dataset));
    const hssize_t count = H5Sget_simple_extent_npoints(space);
    if (count < 0 || std::cmp_greater(count, maxFrames)) {
      throwDamaged(file_, fmt::format("it announces {} cells", count));
    }
    std::vector<hobj_ref_t> references(count);
    if (H5Dread(dataset, H5T_STD_REF_OBJ, H5S_ALL, H5S_ALL, H5P_DEFAULT, references.data()) < 0) {
      throwDamaged(file_, hdf5Complaint());
    }
    MatValue cells{.kind = MatValue::Kind::cells, .shape = reversedShape(shapeOfSpace(space))};
    for (const hobj_ref_t& reference : references) {
      cells.items.push_back(
          reference == 0
              ? MatValue()
              : valueOf(Hdf5Id(H5Rdereference2(root_, H5P_DEFAULT, H5R_OBJECT, &reference)), depth));
    }
    return cells;
  }

  MatValue valueOf(hid_t object, int depth) {
    constexpr int deepest = 64;
    H5O_info_t about{};
    if (H5Oget_info2(object, &about, H5O_INFO_BASIC) < 0) {
      throwDamaged(file_, "a variable, cell or field cannot be opened");
    }
    if (numberAttribute(object, "MATLAB_empty").value_or(0) != 0) {
      return {};
    }
    const std::string name = matlabClassOf(object);
    // References can lead in a circle.
    if ((name == "struct" || name == "cell") && depth < deepest && entered_.insert(about.addr).second) {
      return name == "cell" ? cellsIn(object, depth + 1) : structsIn(object, depth + 1);
    }
    const H5T_class_t type = H5Tget_class(Hdf5Id(H5Dget_type(object)));
    const bool numeric =
        name == "double" || name == "single" || name.starts_with("int") || name.starts_with("uint");
    if (!numeric || (type != H5T_INTEGER && type != H5T_FLOAT)) {
      return {.shape = {1, 1}};
    }
    return {.kind = MatValue::Kind::numbers,
            .shape = reversedShape(shapeOfSpace(Hdf5Id(H5Dget_space(object)))),
            .address = about.addr};
  }

  std::filesystem::path file_;
  hid_t root_;
  std::set<haddr_t> entered_;
};

/// The array as HDF5 sees it: time is at the other end, and the frames are transposed.
Hdf5Array hdf5ArrayOf(const std::filesystem::path& file, hid_t root, const MatValue& array, TimeAxis time) {
  return {file, std::make_shared<Hdf5Id>(H5Oopen_by_addr(root, array.address)), reversedShape(array.shape),
          time == TimeAxis::last ? TimeAxis::first : TimeAxis::last};
}

FrameSource uprightFrames(const Hdf5Array& array, SequenceInfo& info) {
  const FrameLayout layout{
      .extent = {info.width, info.height, 1}, .coding = codingOf(info.storedType), .columnMajor = true};
  return [layout, transposed = hdf5Frames(array, info)](int frame) {
    const StoredFrame columns = transposed(frame);
    return decodeFrame({columns.bytes, columns.owner}, layout);
  };
}

/// Each frame's dataset is opened only when it is read, so that thousands do not stay open.
FrameSource mat73Series(const std::filesystem::path& file, const std::shared_ptr<const Hdf5Id>& root,
                        const MatCandidate& series, const SequenceInfo& info) {
  for (std::size_t index = 0; index < series.arrays.size(); ++index) {
    const Hdf5Array array = hdf5ArrayOf(file, *root, series.arrays[index], TimeAxis::last);
    if (storedTypeOf(layoutOfHdf5(array).coding) != info.storedType) {
      throwUnlikeMatFrames(file, series, index);
    }
  }
  const SequenceInfo each{
      .width = info.width, .height = info.height, .frames = 1, .storedType = info.storedType};
  return [file, root, arrays = series.arrays, each](int frame) {
    const Hdf5Turn turn;
    SequenceInfo one = each;
    return uprightFrames(hdf5ArrayOf(file, *root, arrays[frame], TimeAxis::last), one)(0);
  };
}

}  // namespace

SequencePtr openMat73(const std::filesystem::path& file, const Setup& setup) {
  const Hdf5Turn turn;
  const auto root = std::make_shared<const Hdf5Id>(openHdf5Root(file));
  const MatCandidate candidate = chooseMatCandidate(
      file, findMatCandidates(Mat73Outliner(file, *root).structsIn(*root)), setup.input.dataset);
  const Shape& shape = candidate.choice.shape;
  const TimeAxis time =
      candidate.series ? TimeAxis::last : chooseTimeAxis(file, shape, setup.input.timeAxis, TimeAxis::last);
  FrameLayout layout = layoutOfArray(file, shape, IndexOrder::firstFastest, time, {});
  const Hdf5Array array = hdf5ArrayOf(file, *root, candidate.arrays.back(), time);
  layout.coding = layoutOfHdf5(array).coding;

  SequenceInfo info = describeMat(file, candidate, layout, time, [&](const MatValue& value) {
    const Hdf5Id dataset(H5Oopen_by_addr(*root, value.address));
    requireOwnStorage(dataset, file, "the times of its frames");
    MatDate date{};
    if (H5Dread(dataset, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, date.data()) < 0) {
      throwDamaged(file, hdf5Complaint());
    }
    return date;
  });
  FrameSource frames =
      candidate.series ? mat73Series(file, root, candidate, info) : uprightFrames(array, info);
  return streamedSequence(std::move(info), std::move(frames));
}

}  // namespace heatwake
