#pragma once

class QWidget;

namespace heatwake::viewer {

/// Opens a page of the installed manual, such as "decide/decisions.md", in a window of its own.
void showManual(QWidget& window, const char* page);

/// Lists the keys of the window's actions.
void showKeys(QWidget& window);

}  // namespace heatwake::viewer
