#pragma once

#include <filesystem>
#include <optional>
#include <string>

class QWidget;

namespace heatwake::viewer {

/// Asks where to write a "result" or a "comparison". While the user types, it says whether an earlier one
/// would be replaced, or why that folder will not do. A file dialog could not choose a folder that exists.
std::optional<std::filesystem::path> askForFolder(QWidget* parent, const std::string& kind,
                                                  const std::filesystem::path& suggested);

}  // namespace heatwake::viewer
