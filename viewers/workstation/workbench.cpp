#include "heatwake/viewers/workstation/workbench.h"

#include <QAction>
#include <QBoxLayout>
#include <QMenu>
#include <QPushButton>
#include <QStackedWidget>
#include <QTabBar>

#include "heatwake/viewers/document/recipe_choice.h"
#include "heatwake/viewers/workstation/chart_view.h"
#include "heatwake/viewers/workstation/clarity_table.h"
#include "heatwake/viewers/workstation/decision_actions.h"
#include "heatwake/viewers/workstation/findings_view.h"
#include "heatwake/viewers/workstation/pipeline_panel.h"
#include "heatwake/viewers/workstation/qt_values.h"
#include "heatwake/viewers/workstation/scene_view.h"
#include "heatwake/viewers/workstation/setup_panel.h"
#include "heatwake/viewers/workstation/thermogram_view.h"
#include "heatwake/viewers/workstation/time_bar.h"
#include "heatwake/viewers/workstation/widgets.h"

namespace heatwake::viewer {
namespace {

QPushButton* buttonFor(QAction& action, const QString& text) {
  auto* button = new QPushButton(text);
  button->setObjectName(action.objectName() + "Button");
  button->setMinimumHeight(32);
  button->setToolTip(QString("%1 (%2)").arg(action.statusTip(), action.shortcut().toString()));
  QObject::connect(button, &QPushButton::clicked, &action, &QAction::trigger);
  QObject::connect(&action, &QAction::changed, button,
                   [button, &action] { button->setEnabled(action.isEnabled()); });
  return button;
}

QPushButton* recipeButton(Session& session) {
  auto* button = new QPushButton;
  button->setObjectName("recipe");
  button->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
  auto* menu = new QMenu(button);
  menu->setToolTipsVisible(true);
  button->setMenu(menu);
  for (const bool enhances : {false, true}) {
    menu->addSection(enhances ? QObject::tr("Add images") : QObject::tr("Replace the steps"));
    for (const std::string& name : builtInRecipes()) {
      if (const Recipe recipe = findRecipe(name); onlyEnhances(recipe, session.registry()) == enhances) {
        QAction* action = menu->addAction(toQt(name), button, [&session, name] { session.runRecipe(name); });
        action->setObjectName(toQt("run " + name));
        action->setToolTip(asToolTip(recipe.summary));
      }
    }
  }
  QObject::connect(&session, &Session::projectChanged, button, [&session, button] {
    const std::string name = recipeNameOf(session.project(), session.registry());
    const QString text = QObject::tr("Recipe: %1").arg(name.empty() ? QObject::tr("edited") : toQt(name));
    button->setText(button->fontMetrics().elidedText(text, Qt::ElideRight, 220));
    button->setToolTip(text);
    button->setEnabled(session.isEditable());
  });
  return button;
}

QWidget* sidePanel(Session& session, QAction& inspect, QAction& exportReport) {
  auto* tabs = new QTabWidget;
  tabs->setObjectName("sideTabs");
  tabs->setDocumentMode(true);
  tabs->addTab(new SetupPanel(session), QObject::tr("Setup"));
  tabs->addTab(new PipelinePanel(session), QObject::tr("Pipeline"));
  tabs->addTab(new ClarityTable(session), QObject::tr("Best images"));
  auto* buttons = new QGridLayout;
  buttons->setContentsMargins(8, 4, 8, 6);
  buttons->addWidget(recipeButton(session), 0, 0, 1, 2);
  buttons->addWidget(buttonFor(inspect, QObject::tr("Inspect")), 1, 0);
  buttons->addWidget(buttonFor(exportReport, QObject::tr("Export report…")), 1, 1);
  auto* panel = new QWidget;
  panel->setMinimumWidth(270);
  auto* column = new QVBoxLayout(panel);
  column->setContentsMargins({});
  column->addWidget(tabs, 1);
  column->addLayout(buttons);
  return panel;
}

}  // namespace

Workbench::Workbench(Session& session, QAction& inspect, QAction& exportReport)
    : tabs_(new QTabBar),
      pages_(new QStackedWidget),
      thermogram_(new ThermogramView(session)),
      scenes_(new SceneView(session)),
      charts_(new ChartView(session)) {
  auto* decisions = new DecisionActions(session, this);
  const auto separator = [this] {
    auto* action = new QAction(this);
    action->setSeparator(true);
    return action;
  };
  decideOnPart_ = decisions->onPart();
  reviewActions_ << decisions->nextUndecided() << decisions->onIndication() << separator()
                 << thermogram_->outlineTools() << separator() << decideOnPart_;
  thermogram_->setMenu(reviewActions_);
  findings_ = new FindingsView(session, reviewActions_);
  auto* evidence = new QSplitter;
  evidence->addWidget(findings_);
  evidence->addWidget(charts_);
  evidence->setSizes({5300, 4700});
  auto* main = new QSplitter(Qt::Vertical);
  main->addWidget(views(session));
  main->addWidget(evidence);
  main->setSizes({6500, 3500});
  main->setCollapsible(0, false);
  addWidget(sidePanel(session, inspect, exportReport));
  addWidget(main);
  setStretchFactor(1, 1);
  setCollapsible(1, false);
  setSizes({280, 1000});
  // Curves and scans are no pictures, so their charts take the room.
  connect(&session, &Session::analysisChanged, this, [&session, main, evidence, this] {
    const bool hasImages = session.state().points() == nullptr;
    if (main->widget(0)->isHidden() == hasImages) {
      main->widget(0)->setVisible(hasImages);
      evidence->setOrientation(hasImages ? Qt::Horizontal : Qt::Vertical);
      evidence->insertWidget(hasImages ? 1 : 0, charts_);
      evidence->setSizes(hasImages ? QList{5300, 4700} : QList{8200, 1800});
    }
  });
}

QWidget* Workbench::views(Session& session) {
  tabs_->setObjectName("viewTabs");
  tabs_->setExpanding(false);
  for (const QString& title : {tr("Thermogram"), tr("Part in 3-D"), tr("Time volume"), tr("Relief")}) {
    const int index = tabs_->addTab(title);
    auto* action = new QAction(title, this);
    action->setShortcut(QKeySequence(QString("Ctrl+%1").arg(index + 1)));
    connect(action, &QAction::triggered, tabs_, [this, index] { tabs_->setCurrentIndex(index); });
    viewActions_ << action;
  }
  pages_->addWidget(thermogram_);
  pages_->addWidget(scenes_);
  connect(tabs_, &QTabBar::currentChanged, this, [this](int index) {
    if (index > 0) {
      scenes_->choose(static_cast<SceneKind>(index - 1));
    }
    pages_->setCurrentIndex(std::min(index, 1));
  });
  auto* holder = new QWidget;
  QVBoxLayout* column = newTightColumn(holder);
  column->addWidget(tabs_);
  column->addWidget(pages_, 1);
  column->addWidget(new TimeBar(session));
  return holder;
}

QImage Workbench::captureView() const {
  if (!pages_->isVisibleTo(this)) {
    return captureChart();
  }
  return tabs_->currentIndex() == 0 ? thermogram_->capture() : scenes_->capture();
}

QImage Workbench::captureChart() const { return charts_->capture(); }

}  // namespace heatwake::viewer
