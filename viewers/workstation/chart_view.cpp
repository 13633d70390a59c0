#include "heatwake/viewers/workstation/chart_view.h"

#include <QBoxLayout>
#include <QComboBox>
#include <QLabel>
#include <QPainter>
#include <QRegularExpression>
#include <QSvgRenderer>
#include <QTextEdit>
#include <algorithm>

#include "heatwake/io/report/chart_layout.h"
#include "heatwake/io/report/svg.h"
#include "heatwake/io/result/reading_tables.h"
#include "heatwake/viewers/workstation/qt_values.h"
#include "heatwake/viewers/workstation/widgets.h"

namespace heatwake::viewer {
namespace {

/// For the dark theme: paper and ink change places, and the curves keep their hues.
void darken(Drawing& drawing) {
  const auto turn = [](Colour& colour) {
    QColor shade(colour.red, colour.green, colour.blue);
    const bool isGrey = std::max({colour.red, colour.green, colour.blue}) -
                            std::min({colour.red, colour.green, colour.blue}) <
                        48;
    shade = shade == Qt::white ? stageColour()
                               : QColor::fromHslF(shade.hslHueF(), isGrey ? 0.12 : shade.hslSaturationF(),
                                                  isGrey ? 1 - 0.82 * shade.lightnessF()
                                                         : std::max(shade.lightnessF(), 0.58));
    colour = {static_cast<std::uint8_t>(shade.red()), static_cast<std::uint8_t>(shade.green()),
              static_cast<std::uint8_t>(shade.blue()), colour.opacity};
  };
  turn(drawing.background);
  for (Drawing::Shape& shape : drawing.shapes) {
    if (auto* lines = std::get_if<Drawing::Lines>(&shape)) {
      turn(lines->pen.colour);
    } else if (auto* rectangle = std::get_if<Drawing::Rectangle>(&shape)) {
      turn(rectangle->fill);
      turn(rectangle->pen.colour);
    } else if (auto* text = std::get_if<Drawing::Text>(&shape)) {
      turn(text->colour);
    }
  }
}

/// Draws a chart as the report does.
class Plot : public QWidget {
 public:
  explicit Plot(const Chart& chart) : chart_(chart) { setMinimumSize(260, 110); }

 protected:
  void paintEvent(QPaintEvent* /*event*/) override {
    QPainter painter(this);
    Drawing drawing = layOutPane(chart_, width(), height());
    if (palette().color(QPalette::Base) == stageColour()) {
      darken(drawing);
    }
    const auto isText = [](const auto& shape) { return std::holds_alternative<Drawing::Text>(shape); };
    Drawing texts = drawing;
    texts.background = transparent;
    std::erase_if(texts.shapes, std::not_fn(isText));
    std::erase_if(drawing.shapes, isText);
    QSvgRenderer(QByteArray::fromStdString(svgOf(drawing))).render(&painter, rect());
    painter.drawPixmap(0, 0, letteringOf(svgOf(texts)));
  }

 private:
  /// Text takes most of the time, and stays the same while the cursor moves.
  const QPixmap& letteringOf(const std::string& svg) {
    if (svg != letteredSvg_ || lettering_.devicePixelRatioF() != devicePixelRatioF()) {
      letteredSvg_ = svg;
      lettering_ = QPixmap(size() * devicePixelRatioF());
      lettering_.setDevicePixelRatio(devicePixelRatioF());
      lettering_.fill(Qt::transparent);
      QPainter painter(&lettering_);
      QSvgRenderer(QByteArray::fromStdString(svg)).render(&painter, rect());
    }
    return lettering_;
  }

  const Chart& chart_;
  std::string letteredSvg_;
  QPixmap lettering_;
};

struct ChartKind {
  const char* title;
  Chart (*make)(const ViewState&);
};

const std::vector<ChartKind> chartKinds = {
    {"Cooling", [](const ViewState& state) { return coolingChart(state, false); }},
    {"Log-log", [](const ViewState& state) { return coolingChart(state, true); }},
    {"Contrast", contrastChart},
    {"1st derivative", [](const ViewState& state) { return derivativeChart(state, 1); }},
    {"2nd derivative", [](const ViewState& state) { return derivativeChart(state, 2); }},
    {"Size", sizeChart},
    {"Profile", profileChart},
    {"Histogram", histogramChart},
    {"Section", sectionChart}};

/// The charts that suit the recording. All need images, and the first six also need the rise of a transient.
std::span<const ChartKind> chartKindsFor(const ViewState& state) {
  const bool hasRun = state.analysis->complete && !state.timeline.times.empty();
  const bool lacksRise = hasRun && state.workspace().find<Stack>("rise") == nullptr;
  return std::span(chartKinds).subspan(state.points() != nullptr ? chartKinds.size() : lacksRise ? 6 : 0);
}

QString markedUpReadings(const Graph& graph) {
  QString html;
  for (const DefectTable& table : readingTables(graph)) {
    const auto addCell = [&](const char* tag, std::size_t column, const std::string& text) {
      html += QString("<%1 align=%2>%3&nbsp;&nbsp;</%1>")
                  .arg(tag, table.columns[column].numeric ? "right" : "left", toQt(text).toHtmlEscaped());
    };
    html += "<table align=center><tr>";
    for (std::size_t column = 0; column < table.columns.size(); ++column) {
      const auto& [heading, unit, numeric] = table.columns[column];
      addCell("th", column, DisplayUnit{unit}.label(heading));
    }
    for (const auto& row : table.rows) {
      html += "</tr><tr>";
      for (std::size_t column = 0; column < row.size(); ++column) {
        addCell("td", column, row[column]);
      }
    }
    html += "</tr></table>";
    for (const auto& [subject, text] : table.missing) {
      html += "<p align=center>" + toQt(fmt::format("{}: {}", subject, text)).toHtmlEscaped() + "</p>";
    }
  }
  return html;
}

}  // namespace

ChartView::ChartView(Session& session)
    : session_(session),
      list_(new QComboBox),
      plot_(new Plot(chart_)),
      note_(newPlainLabel()),
      readings_(new QTextEdit) {
  list_->setObjectName("chartList");
  list_->setMaxVisibleItems(20);
  readings_->setObjectName("readings");
  readings_->setReadOnly(true);
  readings_->setFrameShape(QFrame::NoFrame);
  readings_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
  readings_->hide();
  note_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
  note_->setAlignment(Qt::AlignCenter);
  note_->setWordWrap(true);
  note_->setMargin(2);
  note_->setObjectName("quiet");
  auto* paper = new QWidget;
  paper->setAutoFillBackground(true);
  paper->setBackgroundRole(QPalette::Base);
  QVBoxLayout* inner = newTightColumn(paper);
  QVBoxLayout* outer = newTightColumn(this);
  inner->addWidget(plot_, 3);
  inner->addWidget(note_);
  inner->addWidget(readings_, 1);
  outer->addWidget(list_);
  outer->addWidget(paper, 1);
  offerCharts();
  connect(list_, qOverload<int>(&QComboBox::currentIndexChanged), this, [this](int index) {
    chosen_ = list_->itemText(index);
    refresh();
  });
  connect(&session, &Session::analysisChanged, this, &ChartView::offerCharts);
  connect(&session, &Session::viewChanged, this, [this](bool onlyInTime) {
    if (!onlyInTime || list_->currentIndex() < list_->count() - std::ssize(graphs_)) {
      refresh();
    }
  });
}

void ChartView::offerCharts() {
  const ViewState& state = session_.state();
  graphs_ = graphsOf(state);
  QStringList titles;
  for (const ChartKind& kind : chartKindsFor(state)) {
    titles << tr(kind.title);
  }
  for (const Graph& graph : graphs_) {
    titles << toQt(graph.title);
  }
  const QSignalBlocker silent(list_);
  list_->clear();
  list_->addItems(titles);
  // What a recipe has made of curves is of more interest than their data.
  const int firstResult = state.points() == nullptr
                              ? titles.size() - static_cast<int>(graphs_.size())
                              : titles.lastIndexOf(QRegularExpression("Data(: .*)?")) + 1;
  const int chosen = titles.indexOf(chosen_);
  const std::array preferred = {state.points() == nullptr || chosen >= firstResult ? chosen : -1,
                                titles.indexOf(tr("Contrast")),
                                firstResult < titles.size() ? firstResult : 0};
  list_->setCurrentIndex(*std::ranges::find_if(preferred, [](int index) { return index >= 0; }));
}

void ChartView::refresh() {
  const int index = list_->currentIndex();
  const auto graph = index - list_->count() + std::ssize(graphs_);
  chart_ = index < 0   ? Chart{}
           : graph < 0 ? chartKinds[chartKinds.size() + graph].make(session_.state())
                       : screenChartOf(graphs_[graph]);
  const bool hasReadings = index >= 0 && graph >= 0 && !graphs_[graph].readings.empty();
  readings_->setHtml(hasReadings ? markedUpReadings(graphs_[graph]) : QString());
  readings_->setVisible(hasReadings);
  note_->setVisible(!chart_.note.empty());
  note_->setText(toQt(chart_.note));
  plot_->setVisible(!chart_.series.empty());
  plot_->update();
}

QImage ChartView::capture() const { return plot_->parentWidget()->grab().toImage(); }

}  // namespace heatwake::viewer
