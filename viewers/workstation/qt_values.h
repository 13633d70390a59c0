#pragma once

#include <QColor>
#include <QFile>
#include <QPointF>
#include <QPolygonF>
#include <filesystem>

#include "heatwake/core/data/polygon.h"

namespace heatwake::viewer {

inline QString toQt(std::string_view text) {
  return QString::fromUtf8(text.data(), static_cast<int>(text.size()));
}
inline QPointF toQt(Point point) { return {point.x, point.y}; }
inline QPolygonF toQt(const Polygon& polygon) {
  QPolygonF points;
  for (const Point point : polygon) {
    points << toQt(point);
  }
  return points;
}
inline QString nameOfPath(const std::filesystem::path& path) { return QFile::decodeName(path.c_str()); }
inline std::filesystem::path pathNamed(const QString& name) { return QFile::encodeName(name).toStdString(); }

/// Escapes the text, because Qt shows a tool tip as HTML whenever it looks like HTML.
inline QString asToolTip(std::string_view text) { return "<p>" + toQt(text).toHtmlEscaped() + "</p>"; }

/// The moving probe and the selection share one colour in every view.
inline QColor accentColour() { return {0, 150, 215}; }

/// Round a picture, in either theme.
inline QColor stageColour() { return {34, 38, 46}; }

}  // namespace heatwake::viewer
