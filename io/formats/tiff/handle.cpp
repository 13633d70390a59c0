#include "heatwake/io/formats/tiff/handle.h"

#include <algorithm>
#include <cstdarg>
#include <cstdio>
#include <utility>

#include "heatwake/io/formats/support/faults.h"

namespace heatwake {
namespace {

int keepTiffError(TIFF* /*tiff*/, void* kept, const char* /*module*/, const char* format, va_list values) {
  auto& error = *static_cast<std::string*>(kept);
  if (error.empty()) {
    std::array<char, 256> text{};
    std::vsnprintf(text.data(), text.size(), format, values);
    error = text.data();
    std::ranges::replace(error, '\n', ' ');
  }
  return 1;
}

/// Most warnings are about private tags, but libjpeg only warns when it makes up pixels.
int keepTiffWarning(TIFF* tiff, void* kept, const char* module, const char* format, va_list values) {
  const bool serious = module != nullptr && std::string_view(module) == "JPEGLib";
  return serious ? keepTiffError(tiff, kept, module, format, values) : 1;
}

TiffHandle& handleOf(thandle_t self) { return *static_cast<TiffHandle*>(self); }

}  // namespace

TiffHandle::TiffHandle(ByteSourcePtr source) : source_(std::move(source)) {
  // Read, only the header at first, strips as they are, through our functions.
  tiff_ = TIFFClientOpenExt(
      "TIFF", "rhcm", this,
      [](thandle_t self, void* to, tmsize_t size) { return handleOf(self).read(to, size); },
      [](thandle_t, void*, tmsize_t) { return tmsize_t{-1}; },
      [](thandle_t self, toff_t offset, int from) { return handleOf(self).seek(offset, from); },
      [](thandle_t) { return 0; }, [](thandle_t self) { return handleOf(self).source_->size(); }, nullptr,
      nullptr, quietOptions().get());
  if (tiff_ == nullptr) {
    throwDamaged(source_->file(), takeError());
  }
}

TiffHandle::TiffHandle(const std::filesystem::path& file, bool bigTiff) {
  tiff_ = TIFFOpenExt(file.c_str(), bigTiff ? "w8" : "w", quietOptions().get());
  if (tiff_ == nullptr) {
    throwUnwritable(file, std::generic_category().message(errno));
  }
}

TiffHandle::~TiffHandle() { TIFFClose(tiff_); }

std::string TiffHandle::takeError() { return std::exchange(error_, {}); }

TiffHandle::Options TiffHandle::quietOptions() {
  Options options(TIFFOpenOptionsAlloc(), TIFFOpenOptionsFree);
  TIFFOpenOptionsSetErrorHandlerExtR(options.get(), keepTiffError, &error_);
  TIFFOpenOptionsSetWarningHandlerExtR(options.get(), keepTiffWarning, &error_);
  TIFFOpenOptionsSetMaxSingleMemAlloc(options.get(), tmsize_t{1} << 30);
  return options;
}

tmsize_t TiffHandle::read(void* target, tmsize_t size) noexcept {
  if (position_ >= source_->size()) {
    return 0;
  }
  try {
    const Bytes bytes = source_->read(position_, std::min<std::uint64_t>(size, source_->size() - position_));
    std::ranges::copy(bytes.view, static_cast<std::byte*>(target));
    position_ += bytes.view.size();
    return static_cast<tmsize_t>(bytes.view.size());
  } catch (const std::exception&) {
    return 0;  // an exception must not pass through libtiff, which reports the short read
  }
}

toff_t TiffHandle::seek(toff_t offset, int from) noexcept {
  if (from != SEEK_SET) {
    offset += from == SEEK_CUR ? position_ : source_->size();
  }
  return position_ = offset;
}

}  // namespace heatwake
