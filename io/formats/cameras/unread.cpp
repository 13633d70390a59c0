#include "heatwake/io/formats/cameras/unread.h"

#include <algorithm>

#include "heatwake/io/formats/cameras/fields.h"
#include "heatwake/io/formats/support/faults.h"
#include "heatwake/io/formats/support/mapped_file.h"

namespace heatwake {
namespace {

using namespace std::string_view_literals;

struct UnreadFormat {
  std::string_view magic;
  std::string_view name;
  std::string_view remedy;
};

constexpr std::array unreadFormats = {
    UnreadFormat{"AFF\0"sv, "an old Agema AFF recording",
                 "open it in ThermaCAM Researcher or ResearchIR and export MAT or CSV frames"},
    UnreadFormat{"FLIR ATS", "a FLIR ATS recording",
                 "export it from ResearchIR or Research Studio as SFMOV, TIFF or CSV frames"},
    UnreadFormat{"\xED\xFE\0\0N\0o\0r\0p\0i\0x\0"sv, "a NorPix sequence",
                 "export it from StreamPix as 16-bit TIFF frames"},
    UnreadFormat{"TC", "a Telops HCC recording",
                 "load it with Telops' own software and save the frames as MAT, NPY or TIFF"}};

const UnreadFormat* unreadFormatOf(std::string_view head) {
  const auto* format = std::ranges::find_if(
      unreadFormats, [&](const UnreadFormat& known) { return head.starts_with(known.magic); });
  if (format == unreadFormats.end()) {
    return nullptr;
  }
  // A table may start with "TC1" too. After the two letters HCC has a version, in bytes that are no text.
  const auto isVersion = [](unsigned char byte) { return byte < ' '; };
  const bool isText = format->magic == "TC" && (head.size() < 64 || !isVersion(head[3]) ||
                                                head.substr(0, 64).find('\0') == std::string_view::npos);
  return isText ? nullptr : format;
}

}  // namespace

bool isUnreadCameraFormat(const std::filesystem::path& /*file*/, std::string_view head) {
  return unreadFormatOf(head) != nullptr;
}

SequencePtr refuseCameraFormat(const std::filesystem::path& file, const Setup& /*setup*/) {
  const ByteSourcePtr source = mapFile(file);
  const UnreadFormat* format =
      unreadFormatOf(source->read(0, std::min<std::uint64_t>(source->size(), 64)).text());
  if (format == nullptr) {
    throwDamaged(file, "it changed while it was opened");
  }
  throwUnreadVariant(file, format->name, format->remedy);
}

}  // namespace heatwake
