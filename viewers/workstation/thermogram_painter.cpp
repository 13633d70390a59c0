#include "heatwake/viewers/workstation/thermogram_painter.h"

#include <QPainterPath>
#include <algorithm>
#include <cmath>

#include "heatwake/core/data/flags.h"
#include "heatwake/core/setup/zones.h"
#include "heatwake/core/support/error.h"
#include "heatwake/filters/characterise/suggestion.h"
#include "heatwake/io/report/chart_layout.h"
#include "heatwake/io/report/ticks.h"
#include "heatwake/io/result/structure.h"
#include "heatwake/viewers/charts/charts.h"
#include "heatwake/viewers/workstation/qt_values.h"

namespace heatwake::viewer {
namespace {

const QColor paperColour(226, 230, 236);
const QColor badgeColour(28, 32, 40, 215);

const QColor zoneColour(70, 220, 200);
const QColor earlierColour(130, 240, 90);

/// None while one of them is faulty. The setup's panel says what is wrong.
std::vector<StatedZone> zonesIn(const Project& project) {
  Setup setup{.given = project.setup};
  std::erase_if(setup.given,
                [](const auto& item) { return item.first.find(".layers.") != std::string::npos; });
  try {
    return zonesOf(setup);
  } catch (const InputError&) {
    return {};
  }
}

QRgb rgbOf(Colour colour) { return qRgb(colour.red, colour.green, colour.blue); }

QString labelOf(const Indication& flaw) {
  QString label = QString::number(flaw.id);
  label += isFlagged(flaw, "accepted-by-person") ? " ✓" : "";
  label += isFlagged(flaw, "rejected-by-person") ? " ✗" : "";
  return label + (isFlagged(flaw, "locked") ? QObject::tr(" locked") : "");
}

/// What a decision made of an indication that it took off the list; empty for any other step.
QString fateIn(const ProjectStep& step) {
  const auto says = [&](const char* name, const char* value) {
    return step.enabled && step.use == "review" && step.arguments.contains(name) &&
           step.arguments.at(name) == value;
  };
  if (says("action", "dismiss")) {
    return QObject::tr("Dismissed");
  }
  return says("kind", "structure") ? QObject::tr("Structure") : QString();
}

}  // namespace

QImage imageOf(const Picture& picture) {
  QImage image(picture.values.width, picture.values.height, QImage::Format_ARGB32_Premultiplied);
  for (int y = 0; y < image.height(); ++y) {
    std::transform(
        &picture.values(0, y), &picture.values(0, y) + image.width(),
        reinterpret_cast<QRgb*>(image.scanLine(y)), [&](float value) {
          return std::isfinite(value) ? rgbOf(picture.scale.palette[paletteIndex(picture.scale, value)]) : 0;
        });
  }
  return image;
}

/// Draws the path over a wider dark one, so that it shows on any colour.
void ThermogramPainter::stroke(const QPainterPath& path, const QColor& colour, double width,
                               Qt::PenStyle style) {
  painter_.strokePath(path, QPen(QColor(0, 0, 0, 140), width + 1.6));
  painter_.strokePath(path, QPen(colour, width, style));
}

void ThermogramPainter::outline(const Polygon& polygon, const QColor& colour, double width,
                                Qt::PenStyle style) {
  QPainterPath path;
  path.addPolygon(toWidget_.map(toQt(polygon)));
  path.closeSubpath();
  stroke(path, colour, width, style);
}

void ThermogramPainter::badge(QPointF centre, const QString& text, const QColor& colour) {
  const QFontMetricsF metrics(painter_.font());
  QRectF box(0, 0, std::max(metrics.horizontalAdvance(text) + 10, metrics.height() + 2),
             metrics.height() + 2);
  box.moveCenter(centre);
  if (const QRectF room = painter_.clipBoundingRect(); room.adjusted(-20, -20, 20, 20).contains(centre)) {
    box.moveTo(std::max(std::min(box.left(), room.right() - box.width()), room.left()),
               std::max(std::min(box.top(), room.bottom() - box.height()), room.top()));
  }
  painter_.setPen(Qt::NoPen);
  painter_.setBrush(colour);
  painter_.drawRoundedRect(box, box.height() / 2, box.height() / 2);
  painter_.setPen(Qt::white);
  painter_.drawText(box, Qt::AlignCenter, text);
}

void ThermogramPainter::image(const QImage& image) {
  const QRectF frame = toWidget_.mapRect(QRectF(-0.5, -0.5, image.width(), image.height()));
  painter_.save();
  painter_.setRenderHint(QPainter::Antialiasing, false);
  painter_.fillRect(frame, QColor(96, 102, 112));
  painter_.setRenderHint(QPainter::SmoothPixmapTransform, toWidget_.m11() < 2);
  painter_.drawImage(frame, image);
  painter_.restore();
}

void ThermogramPainter::indications(const ViewState& state) {
  for (const Zone& zone : structureOf(state.workspace())) {
    // Those of the setup are drawn as they are now, by regions().
    if (zone.kind != ZoneKind::stated && zone.kind != ZoneKind::excluded) {
      outline(zone.outline, zoneColour, 1, Qt::DotLine);
    }
  }
  for (const Polygon& candidate : state.candidates) {
    outline(candidate, Qt::white, 1.2, Qt::DotLine);
  }
  for (const Indication& flaw : state.indications()) {
    const bool selected = flaw.id == state.selected;
    outline(flaw.outline, selected ? accentColour().lighter(125) : Qt::white, selected ? 2.5 : 1.2,
            hasFlagWith(flaw, keepsOutline) ? Qt::DashLine : Qt::SolidLine);
    if (const Polygon fitted = suggestedOutline(flaw); selected && !fitted.empty()) {
      outline(fitted, Qt::white, 1, Qt::DotLine);
    }
    const Point corner = std::ranges::max(flaw.outline, {}, [](Point point) { return point.x - point.y; });
    badge(toWidget_.map(toQt(corner)) + QPointF(10, -10), labelOf(flaw),
          selected ? accentColour() : badgeColour);
  }
  for (const Polygon& earlier : state.earlierOutlines()) {
    outline(earlier, earlierColour, 1.5, Qt::DashLine);
  }
}

void ThermogramPainter::regions(const Project& project, const ViewState& state) {
  struct Kind {
    std::string step;
    std::string parameter;
    QString label;
    QColor colour;
  };
  const std::vector<Kind> kinds = {{areaStepOf(project), "region", QObject::tr("Region"), {235, 185, 0}},
                                   {areaStepOf(project), "exclude", QObject::tr("Excluded"), {235, 80, 70}},
                                   {"sound-reference", "region", QObject::tr("Sound"), {40, 190, 120}}};
  for (const StatedZone& zone : zonesIn(project)) {
    for (const Polygon& region : zone.regions) {
      outline(region, zoneColour, 1.5, Qt::DashLine);
      const QRectF box = toWidget_.map(toQt(region)).boundingRect();
      badge({box.center().x(), box.top()}, toQt(zone.name), zoneColour.darker(200));
    }
  }
  for (const ProjectStep& step : project.steps) {
    for (const Kind& kind : kinds) {
      for (const Polygon& region :
           step.enabled&& step.use == kind.step ? regionsIn(step, kind.parameter) : std::vector<Polygon>()) {
        outline(region, kind.colour, 1.5, Qt::DashLine);
        const QRectF box = toWidget_.map(toQt(region)).boundingRect();
        badge({box.center().x(), box.top()}, kind.label, kind.colour.darker(150));
      }
    }
    if (const QString fate = fateIn(step); !fate.isEmpty()) {
      for (const Polygon& dismissed : regionsIn(step, "outline")) {
        if (state.indicationAt(centroidOf(dismissed)) != nullptr) {
          continue;  // a later decision has put a flaw there
        }
        outline(dismissed, Qt::lightGray, 1, Qt::DotLine);
        const QRectF box = toWidget_.map(toQt(dismissed)).boundingRect();
        badge({box.center().x(), box.bottom() + 12}, fate, badgeColour);
      }
    }
  }
}

void ThermogramPainter::caption(QPointF corner, const QString& text) {
  if (!text.isEmpty()) {
    badge(corner + QPointF(painter_.fontMetrics().horizontalAdvance(text) / 2.0 + 16, 14), text, badgeColour);
  }
}

void ThermogramPainter::probes(const ViewState& state) {
  const auto cross = [&](Point place, const QColor& colour) {
    const QPointF centre = toWidget_.map(toQt(place));
    QPainterPath path;
    for (const QPointF arm : {QPointF(1, 0), QPointF(-1, 0), QPointF(0, 1), QPointF(0, -1)}) {
      path.moveTo(centre + 3 * arm);
      path.lineTo(centre + 8 * arm);
    }
    stroke(path, colour, 1.8);
    return centre;
  };
  for (int index = 0; index < std::ssize(state.fixedProbes); ++index) {
    const Colour own = colourOf(fixedProbeSeries(index));
    const QColor colour(own.red, own.green, own.blue);
    badge(cross(state.fixedProbes[index], colour.lighter(120)) + QPointF(20, 12),
          QString("P%1").arg(index + 1), colour);
  }
  cross(state.probe, accentColour().lighter(125));
}

void ThermogramPainter::ruler(const Segment& line, const ViewState& state) {
  const QLineF drawn = toWidget_.map(QLineF(toQt(line[0]), toQt(line[1])));
  QPainterPath path(drawn.p1());
  path.lineTo(drawn.p2());
  path.addEllipse(drawn.p1(), 3, 3);
  path.addEllipse(drawn.p2(), 1, 1);
  stroke(path, Qt::white);
  badge(drawn.center() - QPointF(0, 14), toQt(lateralUnit(state.pixelSize()).spell(state.lengthOf(line), 3)),
        badgeColour);
}

void ThermogramPainter::landmarks(const Project& project) {
  for (const auto& [number, pixel] : landmarksIn(project)) {
    const QPointF centre = toWidget_.map(toQt(pixel));
    QPainterPath ring;
    ring.addEllipse(centre, 4, 4);
    stroke(ring, paperColour, 1.2);
    badge(centre + QPointF(20, -10), QString("L%1").arg(number), badgeColour);
  }
}

void ThermogramPainter::draft(const Polygon& drawn) { outline(drawn, Qt::white, 1.2, Qt::DashLine); }

void ThermogramPainter::scaleBar(QPointF leftEnd, double room, const DisplayUnit& unit) {
  const double perScreenPixel = unit.scale / toWidget_.m11();
  const double length = roundStep(0.4 * room * perScreenPixel);
  const QPointF rightEnd = leftEnd + QPointF(length / perScreenPixel, 0);
  painter_.setPen(QPen(paperColour, 3, Qt::SolidLine, Qt::FlatCap));
  painter_.drawLine(leftEnd, rightEnd);
  painter_.drawText(QRectF(rightEnd + QPointF(6, -10), QSizeF(100, 20)), Qt::AlignVCenter,
                    toQt(unit.spell(length, 1)));
}

void ThermogramPainter::colourBar(const QRectF& bar, const Picture& picture) {
  const ColourScale& scale = picture.scale;
  QImage ramp(1, static_cast<int>(scale.palette.size()), QImage::Format_RGB32);
  for (int index = 0; index < ramp.height(); ++index) {
    ramp.setPixel(0, ramp.height() - 1 - index, rgbOf(scale.palette[index]));
  }
  painter_.drawImage(bar, ramp);
  painter_.setPen(QColor(120, 126, 136));
  painter_.setBrush(Qt::NoBrush);
  painter_.drawRect(bar);
  painter_.setPen(paperColour);
  const double room = std::clamp(bar.height() / 40, 2.0, 9.0);
  for (const Tick& tick : ticksBetween(scale.low, scale.high, roundStep((scale.high - scale.low) / room))) {
    const double y = bar.bottom() - scale.positionOf(tick.value) * bar.height();
    painter_.drawLine(QPointF(bar.right(), y), QPointF(bar.right() + 3, y));
    painter_.drawText(QRectF(bar.right() + 6, y - 10, 60, 20), Qt::AlignVCenter, toQt(tick.label));
  }
  painter_.save();
  painter_.translate(bar.left() - 12, bar.center().y());
  painter_.rotate(-90);
  painter_.drawText(QRectF(-300, -10, 600, 20), Qt::AlignCenter, toQt(picture.unit.label(picture.quantity)));
  painter_.restore();
}

}  // namespace heatwake::viewer
