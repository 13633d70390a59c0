#include "heatwake/core/geometry/mesh.h"

#include <algorithm>
#include <charconv>
#include <cstdint>
#include <cstring>
#include <utility>

#include "heatwake/core/data/dimension.h"
#include "heatwake/core/support/error.h"
#include "heatwake/core/support/text_file.h"
#include "heatwake/core/support/words.h"

namespace heatwake {
namespace {

constexpr std::size_t stlHeaderBytes = 84;
constexpr std::size_t stlTriangleBytes = 50;
constexpr std::uintmax_t mostMeshBytes = 1 << 30;

/// Its size tells it, since the header of many begins with "solid", as the text does.
bool isBinaryStl(const std::string& bytes) {
  std::uint32_t count = 0;
  if (bytes.size() >= stlHeaderBytes) {
    std::memcpy(&count, &bytes[stlHeaderBytes - sizeof count], sizeof count);
  }
  return count > 0 && bytes.size() == stlHeaderBytes + stlTriangleBytes * count;
}

std::vector<Facet> trianglesOfBinaryStl(const std::string& bytes) {
  std::vector<Facet> triangles;
  for (std::size_t start = stlHeaderBytes; start < bytes.size(); start += stlTriangleBytes) {
    std::array<float, 12> values{};  // the normal comes first
    std::memcpy(values.data(), &bytes[start], sizeof values);
    triangles.push_back({Point3{values[3], values[4], values[5]},
                         {values[6], values[7], values[8]},
                         {values[9], values[10], values[11]}});
  }
  return triangles;
}

/// Reads the lines of either text format. Their keywords differ, so it need not know which it is.
class MeshText {
 public:
  explicit MeshText(const std::filesystem::path& file) : file_(file) {}

  std::vector<Facet> read(std::string_view text) && {
    for (; !text.empty(); ++line_) {
      const std::size_t end = std::min(text.find('\n'), text.size());
      rest_ = text.substr(0, std::min(end, text.substr(0, end).find('#')));
      readLine();
      text.remove_prefix(std::min(end + 1, text.size()));
    }
    if (isSolidOpen_) {
      throw InputError("{} ends before its \"endsolid\", so it is cut short; export it again.",
                       file_.string());
    }
    return std::move(triangles_);
  }

 private:
  std::string_view word() {
    rest_.remove_prefix(std::min(rest_.find_first_not_of(" \t"), rest_.size()));
    const std::string_view first = rest_.substr(0, rest_.find_first_of(" \t"));
    rest_.remove_prefix(first.size());
    return first;
  }

  [[noreturn]] void refuse(std::string_view cause) const {
    throw InputError("{}, line {}: {}; export the mesh again.", file_.string(), line_, cause);
  }

  double number() {
    std::string text(word());
    std::ranges::replace(text, ',', '.');
    const char* first = text.data() + (text.starts_with('+') ? 1 : 0);
    double value = noValue;
    if (std::from_chars(first, text.data() + text.size(), value).ptr != text.data() + text.size() ||
        !std::isfinite(value)) {
      refuse("a vertex needs three numbers");
    }
    return value;
  }

  /// Of an OBJ face, as 7, 7/2/5 or, counted from the end, -1.
  Point3 corner(std::string_view name) const {
    std::ptrdiff_t index = 0;
    std::from_chars(name.data(), name.data() + name.size(), index);
    index += index < 0 ? std::ssize(vertices_) : -1;
    if (index < 0 || index >= std::ssize(vertices_)) {
      refuse("a face names a vertex that is not there");
    }
    return vertices_[index];
  }

  void addFan(const std::vector<Point3>& corners) {
    if (corners.size() < 3) {
      refuse("a face needs three corners");
    }
    for (std::size_t last = 2; last < corners.size(); ++last) {
      triangles_.push_back({corners[0], corners[last - 1], corners[last]});
    }
  }

  void readLine() {
    const std::string keyword = lowerCase(word());
    if (keyword == "v" || keyword == "vertex") {
      vertices_.push_back({number(), number(), number()});
    } else if (keyword == "endloop") {
      addFan(std::exchange(vertices_, {}));
    } else if (keyword == "f") {
      std::vector<Point3> corners;
      for (std::string_view name = word(); !name.empty(); name = word()) {
        corners.push_back(corner(name));
      }
      addFan(corners);
    } else if (keyword == "solid" || keyword == "endsolid") {
      isSolidOpen_ = keyword == "solid";
    }
  }

  const std::filesystem::path& file_;
  std::string_view rest_;
  int line_ = 1;
  bool isSolidOpen_ = false;
  std::vector<Point3> vertices_;
  std::vector<Facet> triangles_;
};

}  // namespace

std::vector<Facet> readMesh(const std::filesystem::path& file) {
  std::error_code absent;
  if (!is_regular_file(file, absent) || file_size(file, absent) > mostMeshBytes) {
    throw InputError("{}: specimen.mesh names no file of up to 1 GB; give an STL or OBJ file of the surface.",
                     file.string());
  }
  const std::string bytes = readFirstBytes(file, file_size(file));
  std::vector<Facet> triangles = isBinaryStl(bytes) ? trianglesOfBinaryStl(bytes)
                                                    : MeshText(file).read(decodeText(bytes, file.string()));
  const auto isSound = [](const Facet& own) { return std::isfinite((own[0] + own[1] + own[2]).length()); };
  if (triangles.empty() || !std::ranges::all_of(triangles, isSound)) {
    throw InputError("{} is no STL or OBJ file with triangles, or a damaged one; export the mesh again.",
                     file.string());
  }
  return triangles;
}

}  // namespace heatwake
