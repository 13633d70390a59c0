#pragma once

#include <QImage>

#include "heatwake/viewers/workstation/session.h"

class QWidget;

namespace heatwake::viewer {

Raster<Colour> coloursOf(const QImage& picture);

// Each file appears whole or not at all. All throw InputError.

void exportPicture(const QImage& picture, const std::filesystem::path& file);

/// Plays the time axis through, as MP4 or AVI. Returns false if the user cancels.
bool exportAnimation(Session& session, const std::function<QImage()>& capture,
                     const std::filesystem::path& file, QWidget* parent);

void exportSurfaces(const ViewState& state, bool withPart, const std::filesystem::path& file);

std::filesystem::path setupFileBeside(std::filesystem::path recipe);

/// Writes the setup beside the recipe, and returns the command that runs them.
QString exportRecipe(const Project& project, const std::filesystem::path& file);

}  // namespace heatwake::viewer
