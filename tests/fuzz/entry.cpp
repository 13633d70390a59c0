// libFuzzer's entry points. It passes over `--parser=NAME`, which chooses the target.

#include <cstdint>
#include <fstream>
#include <span>

#include "heatwake/core/support/parallel.h"
#include "parsers.h"
#include "support/scratch_folder.h"

namespace {

const heatwake::testing::Parser* chosenParser = nullptr;

}  // namespace

// NOLINTNEXTLINE(readability-non-const-parameter): libFuzzer declares it so
extern "C" int LLVMFuzzerInitialize(int* count, char*** words) {
  std::string_view name;
  for (const std::string_view word : std::span(*words, *count)) {
    name = word.starts_with("--parser=") ? word.substr(word.find('=') + 1) : name;
  }
  chosenParser = &heatwake::testing::parserNamed(name);
  return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* bytes, std::size_t size) {
  static const auto oneThread = heatwake::limitThreads(1);
  static const heatwake::testing::ScratchFolder folder;
  const std::filesystem::path file = folder / chosenParser->fileName;
  std::ofstream(file, std::ios::binary)
      .write(reinterpret_cast<const char*>(bytes), static_cast<std::streamsize>(size));
  try {
    constexpr int keptOutOfCorpus = -1;
    return chosenParser->parse(file) ? 0 : keptOutOfCorpus;
  } catch (const heatwake::InputError&) {
    return 0;
  }
}
