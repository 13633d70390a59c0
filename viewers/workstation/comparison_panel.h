#pragma once

#include <QWidget>

#include "heatwake/viewers/workstation/session.h"

namespace heatwake::viewer {

/// What has changed since an earlier result. A click on a row leads to that place.
QWidget* newComparisonPanel(Session& session, QAction& exportComparison);

}  // namespace heatwake::viewer
