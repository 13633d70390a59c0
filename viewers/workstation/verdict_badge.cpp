#include "heatwake/viewers/workstation/verdict_badge.h"

#include <QAction>
#include <algorithm>

#include <fmt/format.h>

#include "heatwake/io/result/decisions.h"
#include "heatwake/io/result/ruling.h"
#include "heatwake/viewers/workstation/qt_values.h"

namespace heatwake::viewer {

QPushButton* newVerdictBadge(Session& session, QAction* decideOnPart) {
  auto* badge = new QPushButton;
  badge->setObjectName("verdict");
  badge->setFocusPolicy(Qt::NoFocus);
  badge->hide();
  QObject::connect(badge, &QPushButton::clicked, decideOnPart, &QAction::trigger);
  QObject::connect(&session, &Session::analysisChanged, badge, [&session, badge, decideOnPart] {
    const ViewState& state = session.state();
    const auto ruling =
        state.analysis->complete ? rulingOf(state.workspace(), state.analysis->job) : std::nullopt;
    QString text = state.analysis->complete ? QObject::tr("No verdict: no limits are set")
                                            : QObject::tr("No verdict yet");
    std::string reasons = decideOnPart->toolTip().toStdString();
    const char* colour = "#596273";
    if (ruling) {
      constexpr std::array colours = {"#1d7a46", "#9a6200", "#b3261e"};
      text = toQt(ruling->headline());
      colour = colours.at(static_cast<std::size_t>(ruling->decision));
      reasons = fmt::format("{} {}", fmt::join(ruling->reasons, " "), reasons);
    }
    if (const auto open =
            std::ssize(state.indications()) - std::ranges::count_if(state.indications(), isDecided);
        open > 0) {
      text += QObject::tr("  ·  %1 undecided").arg(open);
    }
    badge->setText(text);
    badge->setToolTip(asToolTip(reasons));
    badge->setStyleSheet(QString("#verdict { background: %1; color: white; font-weight: bold; border: none; "
                                 "border-radius: 3px; padding: 2px 12px; }")
                             .arg(colour));
    badge->show();
  });
  return badge;
}

}  // namespace heatwake::viewer
