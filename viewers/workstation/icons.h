#pragma once

#include <QIcon>

namespace heatwake::viewer {

/// The line drawing for the action of this object name, in the theme's ink and at any resolution. Null if it
/// has none.
QIcon iconFor(const QString& name);

}  // namespace heatwake::viewer
