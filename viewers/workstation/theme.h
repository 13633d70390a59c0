#pragma once

namespace heatwake::viewer {

/// Sets the look that the window is designed for, in the theme that was last chosen. Call it once, after
/// making the QApplication.
void styleApplication();

bool isDarkTheme();
/// Also for the next start.
void setDarkTheme(bool dark);

}  // namespace heatwake::viewer
