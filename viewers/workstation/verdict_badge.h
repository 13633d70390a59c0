#pragma once

#include <QPushButton>

#include "heatwake/viewers/workstation/session.h"

namespace heatwake::viewer {

/// The verdict and how many indications are undecided. A click triggers the action.
QPushButton* newVerdictBadge(Session& session, QAction* decideOnPart);

}  // namespace heatwake::viewer
