#include "heatwake/io/formats/support/mapped_file.h"

#include <atomic>
#include <cerrno>
#include <optional>
#include <system_error>
#include <utility>

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>

#include "heatwake/core/support/descriptor.h"
#include "heatwake/core/support/error.h"
#include "heatwake/io/formats/support/bus_guard.h"
#include "heatwake/io/formats/support/faults.h"

namespace heatwake {
namespace {

/// The kernel maps this much around a page that is touched.
constexpr std::uint64_t faultAround = 64 << 10;

/// A file up to this size keeps its pages, since mapping them again costs as much as reading them.
constexpr std::uint64_t mostKeptBytes = 512 << 20;

class MappedFile final : public ByteSource, public std::enable_shared_from_this<MappedFile> {
 public:
  explicit MappedFile(std::filesystem::path file)
      : file_(std::move(file)), descriptor_(open(file_.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK)) {
    if (descriptor_.number() < 0) {
      refuse();
    }
    const struct stat status = statusNow();
    size_ = status.st_size;
    written_ = status.st_mtim;
    if (size_ > 0) {
      void* start = mmap(nullptr, size_, PROT_READ, MAP_SHARED, descriptor_.number(), 0);
      if (start == MAP_FAILED) {
        refuse();
      }
      start_ = static_cast<std::byte*>(start);
      guard_.emplace(std::span(start_, size_));
    }
  }

  ~MappedFile() override {
    guard_.reset();
    if (start_ != nullptr) {
      munmap(start_, size_);
    }
  }

  MappedFile(const MappedFile&) = delete;
  MappedFile& operator=(const MappedFile&) = delete;

  const std::filesystem::path& file() const override { return file_; }
  std::uint64_t size() const override { return size_; }

  Bytes read(std::uint64_t offset, std::uint64_t size) const override {
    if (offset > size_ || size > size_ - offset) {
      throwDamaged(file_, fmt::format("it ends after {} bytes, before the data that it announces", size_));
    }
    requireUnchanged();
    if (size_ <= mostKeptBytes) {
      return {{start_ + offset, size}, shared_from_this()};
    }
    const auto release = [self = shared_from_this(), offset, size](const void*) {
      self->forget(offset, offset + size);
    };
    return {{start_ + offset, size}, std::shared_ptr<const void>(start_, release)};
  }

 private:
  [[noreturn]] void refuse() const {
    const std::string cause = std::generic_category().message(errno);
    throw InputError("{} cannot be read ({}); check its name and permissions.", file_.string(), cause);
  }

  struct stat statusNow() const {
    struct stat status {};
    fstat(descriptor_.number(), &status);
    return status;
  }

  /// The mapping shows whatever the file holds now, so frames of two recordings would be mixed.
  void requireUnchanged() const {
    const struct stat status = statusNow();
    const bool isShorter = std::cmp_less(status.st_size, size_) || (guard_ && guard_->hasStruck());
    if (isShorter || status.st_mtim.tv_sec != written_.tv_sec || status.st_mtim.tv_nsec != written_.tv_nsec) {
      throw InputError("{} {} while it was open; wait until it is complete, and open it again.",
                       file_.string(), isShorter ? "became shorter" : "was written to");
    }
  }

  /// Releases the memory of this range. Anyone who still reads it gets it back from the page cache.
  void forget(std::uint64_t from, std::uint64_t to) const {
    // The last window stays until another takes its place, so that a run of small reads maps it once.
    const std::uint64_t first = from - from % faultAround;
    const std::uint64_t last = to - to % faultAround;
    if (first < last) {
      madvise(start_ + first, last - first, MADV_DONTNEED);
    }
    if (const std::uint64_t earlier = keptWindow_.exchange(last); earlier != last) {
      madvise(start_ + earlier, std::min(faultAround, size_ - earlier), MADV_DONTNEED);
    }
  }

  std::filesystem::path file_;
  Descriptor descriptor_;
  std::byte* start_ = nullptr;
  std::uint64_t size_ = 0;
  timespec written_{};
  std::optional<BusGuard> guard_;
  mutable std::atomic<std::uint64_t> keptWindow_ = 0;
};

}  // namespace

ByteSourcePtr mapFile(const std::filesystem::path& file) { return std::make_shared<MappedFile>(file); }

}  // namespace heatwake
