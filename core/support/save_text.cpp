#include "heatwake/core/support/save_text.h"

#include <fstream>

#include "heatwake/core/support/draft_folder.h"
#include "heatwake/core/support/error.h"

namespace heatwake {

void saveText(const std::filesystem::path& file, std::string_view text) {
  const DraftFolder folder(file);
  std::ofstream stream(folder.draft(), std::ios::binary);
  stream << text;
  stream.close();
  if (!stream) {
    throw InputError("{} cannot be written; check its name, and that its disk has room.", file.string());
  }
  folder.publish();
}

}  // namespace heatwake
