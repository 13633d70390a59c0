#include "heatwake/viewers/workstation/workbench.h"

#include <QAction>
#include <QBoxLayout>
#include <QDockWidget>
#include <QMenu>
#include <QPushButton>
#include <QSettings>
#include <QStackedWidget>
#include <QTabBar>

#include "heatwake/viewers/document/recipe_choice.h"
#include "heatwake/viewers/workstation/batch_panel.h"
#include "heatwake/viewers/workstation/chart_view.h"
#include "heatwake/viewers/workstation/clarity_table.h"
#include "heatwake/viewers/workstation/comparison_panel.h"
#include "heatwake/viewers/workstation/decision_actions.h"
#include "heatwake/viewers/workstation/depth_bar.h"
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
  button->setFocusPolicy(Qt::TabFocus);
  button->setToolTip(QString("%1 (%2)").arg(action.statusTip(), action.shortcut().toString()));
  QObject::connect(button, &QPushButton::clicked, &action, &QAction::trigger);
  QObject::connect(&action, &QAction::changed, button,
                   [button, &action] { button->setEnabled(action.isEnabled()); });
  return button;
}

QPushButton* recipeButton(Session& session) {
  auto* button = new QPushButton;
  button->setObjectName("recipe");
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

/// For a merged result.
QPushButton* bestViewButton(Session& session) {
  auto* button = new QPushButton;
  button->setObjectName("bestView");
  button->setToolTip(QObject::tr("Open the view that saw the probe's place best"));
  button->hide();
  QObject::connect(&session, &Session::viewChanged, button, [&session, button] {
    const int number = bestViewAt(session.state().workspace(), session.state().probe);
    button->setText(QObject::tr("Open view %1").arg(number));
    button->setVisible(number > 0);
  });
  QObject::connect(button, &QPushButton::clicked, &session, [&session] {
    session.open([&registry = session.registry(), analysis = session.state().analysis,
                  folder = session.project().input,
                  pixel = session.state().probe](const StepListener& listener) {
      return openBestView(analysis->workspace(), folder, pixel, registry, listener);
    });
  });
  return button;
}

void bringForward(QDockWidget& panel) {
  panel.show();
  panel.raise();
}

}  // namespace

Workbench::Workbench(Session& session, const Commands& commands)
    : tabs_(new QTabBar),
      views_(new QWidget),
      pages_(new QStackedWidget),
      thermogram_(new ThermogramView(session)),
      scenes_(new SceneView(session)),
      charts_(new ChartView(session)),
      batch_(new BatchPanel) {
  setWindowFlags(Qt::Widget);
  // While this is hidden, Qt would keep a least size from before the panels became tabs: too tall for a
  // laptop.
  layout()->setSizeConstraint(QLayout::SetNoConstraint);
  auto* decisions = new DecisionActions(session, this);
  decideOnPart_ = decisions->onPart();
  reviewActions_ << decisions->nextUndecided() << decisions->onIndication() << separator()
                 << thermogram_->outlineTools() << separator() << decideOnPart_;
  thermogram_->setMenu(reviewActions_);
  // From the menu, a tool may be chosen while another view is on show.
  for (QAction* tool : thermogram_->outlineTools()) {
    connect(tool, &QAction::triggered, tabs_, [this] { tabs_->setCurrentIndex(0); });
  }

  pages_->addWidget(thermogram_);
  pages_->addWidget(scenes_);
  auto* sliders = new QHBoxLayout;
  sliders->addWidget(new TimeBar(session), 2);
  sliders->addWidget(new DepthBar(session), 1);
  QVBoxLayout* column = newTightColumn(views_);
  column->addWidget(pages_, 1);
  column->addLayout(sliders);
  setCentralWidget(new QWidget);
  newTightColumn(centralWidget())->addWidget(views_);
  addTopBar(session, commands);
  addPanels(session, commands);
  connect(&session, &Session::analysisChanged, this,
          [&session, this] { giveRoomToCharts(session.state().points() != nullptr); });
}

QAction* Workbench::separator() {
  auto* action = new QAction(this);
  action->setSeparator(true);
  return action;
}

void Workbench::addTopBar(Session& session, const Commands& commands) {
  tabs_->setObjectName("viewTabs");
  tabs_->setExpanding(false);
  tabs_->setDrawBase(false);
  for (const QString& title : {tr("Thermogram"), tr("Part in 3-D"), tr("Time volume"), tr("Relief")}) {
    const int index = tabs_->addTab(title);
    auto* action = new QAction(title, this);
    action->setShortcut(QKeySequence(QString("Ctrl+%1").arg(index + 1)));
    connect(action, &QAction::triggered, tabs_, [this, index] { tabs_->setCurrentIndex(index); });
    viewActions_ << action;
  }
  connect(tabs_, &QTabBar::currentChanged, this, [this](int index) {
    if (index > 0) {
      scenes_->choose(static_cast<SceneKind>(index - 1));
    }
    pages_->setCurrentIndex(std::min(index, 1));
  });
  folding_ = new QAction(tr("Fold the panels away"), this);
  folding_->setObjectName("foldPanels");
  folding_->setCheckable(true);
  folding_->setShortcut(Qt::Key_F9);
  folding_->setToolTip(tr("Fold the panels away, or bring them back (F9)"));
  connect(folding_, &QAction::toggled, this, &Workbench::fold);

  auto* bar = new QWidget;
  auto* row = new QHBoxLayout(bar);
  row->setContentsMargins(0, 2, 4, 0);
  row->addWidget(tabs_, 0, Qt::AlignBottom);
  row->addStretch();
  row->addWidget(bestViewButton(session));
  row->addWidget(recipeButton(session));
  row->addWidget(buttonFor(commands.inspect, tr("Inspect")));
  row->addWidget(buttonFor(commands.exportReport, tr("Export report…")));
  row->addWidget(newFlatButton(folding_));
  setMenuWidget(bar);
}

QDockWidget* Workbench::addPanel(const char* name, const QString& title, QWidget* content) {
  auto* panel = new QDockWidget(title, this);
  panel->setObjectName(name);
  panel->setWidget(content);
  connect(content, &QWidget::windowTitleChanged, panel, &QWidget::setWindowTitle);
  addDockWidget(Qt::RightDockWidgetArea, panel);
  viewActions_ << panel->toggleViewAction();
  return panel;
}

void Workbench::addPanels(Session& session, const Commands& commands) {
  setTabPosition(Qt::AllDockWidgetAreas, QTabWidget::North);
  setDocumentMode(true);
  viewActions_ << separator();
  QDockWidget* findings =
      addPanel("findingsPanel", tr("Indications"), new FindingsView(session, reviewActions_));
  QDockWidget* warnings = addPanel("warningsPanel", tr("Warnings"), newWarningList(session));
  QDockWidget* setup = addPanel("setupPanel", tr("Setup"), new SetupPanel(session));
  QDockWidget* pipeline = addPanel("pipelinePanel", tr("Pipeline"), new PipelinePanel(session));
  chartPanel_ = addPanel("chartPanel", tr("Charts"), charts_);
  QDockWidget* clarity = addPanel("clarityPanel", tr("Best images"), new ClarityTable(session));
  QDockWidget* changes =
      addPanel("comparisonPanel", tr("Comparison"), newComparisonPanel(session, commands.exportComparison));
  QDockWidget* shots = addPanel("batchPanel", tr("Batch"), batch_);
  for (const auto& [first, next] : {std::pair{findings, warnings},
                                    {warnings, setup},
                                    {setup, pipeline},
                                    {chartPanel_, clarity},
                                    {clarity, changes},
                                    {changes, shots}}) {
    tabifyDockWidget(first, next);
  }
  chartPanel_->raise();
  resizeDocks({findings}, {66 * fontMetrics().averageCharWidth()}, Qt::Horizontal);
  resizeDocks({findings, chartPanel_}, {6000, 4000}, Qt::Vertical);
  // These two are there only while they have something to show.
  const auto hideEmpty = [=] {
    for (QDockWidget* panel : {changes, shots}) {
      panel->hide();
      panel->toggleViewAction()->setVisible(false);
    }
  };
  hideEmpty();
  auto* reset = new QAction(tr("Put the panels back"), this);
  reset->setObjectName("resetPanels");
  connect(reset, &QAction::triggered, this, [=, this, usual = saveState()] {
    folding_->setChecked(false);
    restoreState(usual);
    for (QDockWidget* panel : {changes, shots}) {
      panel->setVisible(panel->toggleViewAction()->isVisible());
    }
    findings->raise();
  });
  viewActions_ << folding_ << reset << separator();
  restoreState(QSettings().value("panels").toByteArray());
  hideEmpty();

  connect(&session, &Session::opened, setup, [&session, setup] {
    if (!session.state().analysis->complete) {
      setup->raise();
    }
  });
  connect(&session, &Session::firstFindings, findings, &QWidget::raise);
  connect(&commands.inspect, &QAction::triggered, findings, &QWidget::raise);
  connect(&session, &Session::analysisChanged, changes, [&session, changes] {
    const bool compares = session.state().earlier != nullptr;
    if (changes->toggleViewAction()->isVisible() != compares) {
      changes->toggleViewAction()->setVisible(compares);
      compares ? bringForward(*changes) : changes->hide();
    }
  });
}

BatchPanel& Workbench::batchPanel() {
  auto& panel = *static_cast<QDockWidget*>(batch_->parentWidget());
  panel.toggleViewAction()->setVisible(true);
  bringForward(panel);
  return *batch_;
}

void Workbench::fold(bool folded) {
  if (folded) {
    unfolded_ = saveState();
    std::ranges::for_each(findChildren<QDockWidget*>(), &QWidget::hide);
  } else {
    restoreState(unfolded_);
  }
}

/// Curves and scans are no pictures, so their charts take the place of the views.
void Workbench::giveRoomToCharts(bool given) {
  if (views_->isHidden() != given) {
    views_->setVisible(!given);
    tabs_->setVisible(!given);
    given ? centralWidget()->layout()->addWidget(charts_) : chartPanel_->setWidget(charts_);
    charts_->show();
    chartPanel_->setVisible(!given);
  }
}

void Workbench::rememberPlaces() {
  if (!views_->isHidden()) {
    QSettings().setValue("panels", folding_->isChecked() ? unfolded_ : saveState());
  }
}

QImage Workbench::captureView() const {
  if (!pages_->isVisibleTo(this)) {
    return captureChart();
  }
  return tabs_->currentIndex() == 0 ? thermogram_->capture() : scenes_->capture();
}

QImage Workbench::captureChart() const { return charts_->capture(); }

}  // namespace heatwake::viewer
