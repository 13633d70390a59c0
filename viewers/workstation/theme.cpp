#include "heatwake/viewers/workstation/theme.h"

#include <QApplication>
#include <QProxyStyle>
#include <QSettings>

#include "heatwake/core/support/locations.h"
#include "heatwake/viewers/workstation/qt_values.h"

namespace heatwake::viewer {
namespace {

/// Scrolling down a form must not change the material that passes under the pointer.
class SteadyStyle final : public QProxyStyle {
 public:
  SteadyStyle() : QProxyStyle("Fusion") {}

  int styleHint(StyleHint hint, const QStyleOption* option, const QWidget* widget,
                QStyleHintReturn* data) const override {
    return hint == SH_ComboBox_AllowWheelScrolling ? 0 : QProxyStyle::styleHint(hint, option, widget, data);
  }
};

QPalette lightPalette() {
  QPalette palette(QColor(244, 245, 248), QColor(240, 242, 245));
  palette.setColor(QPalette::AlternateBase, QColor(246, 248, 251));
  palette.setColor(QPalette::PlaceholderText, QColor(135, 143, 156));
  return palette;
}

QPalette darkPalette() {
  QPalette palette(QColor(56, 62, 73), QColor(44, 49, 58));
  palette.setColor(QPalette::Base, stageColour());
  palette.setColor(QPalette::AlternateBase, QColor(40, 45, 54));
  for (const auto role : {QPalette::Text, QPalette::WindowText, QPalette::ButtonText}) {
    palette.setColor(role, QColor(226, 230, 236));
    palette.setColor(QPalette::Disabled, role, QColor(120, 127, 139));
  }
  palette.setColor(QPalette::Disabled, QPalette::Light, palette.color(QPalette::Window));
  palette.setColor(QPalette::PlaceholderText, QColor(130, 138, 151));
  palette.setColor(QPalette::Link, accentColour().lighter(135));
  return palette;
}

}  // namespace

void styleApplication() {
  QApplication::setOrganizationName("heatwake");
  QApplication::setApplicationName("heatwake");
  QApplication::setDesktopFileName("heatwake");
  QApplication::setWindowIcon(QIcon(QString::fromStdString(shareFolder() / "desktop" / "heatwake.svg")));
  QApplication::setStyle(new SteadyStyle);
  setDarkTheme(isDarkTheme());
}

bool isDarkTheme() { return QSettings().value("dark", false).toBool(); }

void setDarkTheme(bool dark) {
  QSettings().setValue("dark", dark);
  QPalette palette = dark ? darkPalette() : lightPalette();
  palette.setColor(QPalette::Highlight, accentColour());
  palette.setColor(QPalette::HighlightedText, Qt::white);
  // Under a style sheet, widgets keep the palette that they had.
  qApp->setStyleSheet({});
  QApplication::setPalette(palette);
  qApp->setStyleSheet(QString("#heading { font-weight: bold; padding-top: 4px; } #quiet { color: %1; }"
                              "#title { font-size: 30pt; font-weight: bold; }"
                              "#inspectButton:enabled { background: #007cb5; color: white; } "
                              "#inspectButton { font-weight: "
                              "bold; border-radius: 3px; "
                              "padding: 4px 18px; } #inspectButton:hover { background: #0096d7; }")
                          .arg(dark ? "#a4adbb" : "#596273") +
                      (dark ? "QCheckBox::indicator:unchecked { border: 1px solid #8a93a3; }" : ""));
}

}  // namespace heatwake::viewer
