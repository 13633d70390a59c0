#include "heatwake/viewers/workstation/banner.h"

#include <QBoxLayout>
#include <QDesktopServices>
#include <QLabel>
#include <QPushButton>
#include <QUrl>

#include "heatwake/viewers/workstation/qt_values.h"
#include "heatwake/viewers/workstation/widgets.h"

namespace heatwake::viewer {

Banner::Banner() : text_(newPlainLabel()), link_(new QPushButton) {
  setObjectName("banner");
  text_->setWordWrap(true);
  text_->setTextInteractionFlags(Qt::TextSelectableByMouse);
  auto* close = new QPushButton(tr("Close"));
  close->setFlat(true);
  auto* row = new QHBoxLayout(this);
  row->setContentsMargins(10, 2, 4, 2);
  row->addWidget(text_, 1);
  row->addWidget(link_);
  row->addWidget(close);
  hide();
  connect(close, &QPushButton::clicked, this, [this] { say({}, Severity::notice); });
  connect(link_, &QPushButton::clicked, this,
          [this] { QDesktopServices::openUrl(QUrl::fromLocalFile(nameOfPath(offered_))); });
}

void Banner::say(const QString& sentence, Severity severity) {
  text_->setText(sentence);
  link_->hide();
  setStyleSheet(severity == Severity::error
                    ? "#banner { background: rgba(220, 50, 35, 16%); border-left: 4px solid #c0281c; }"
                    : "#banner { background: rgba(0, 150, 215, 16%); border-left: 4px solid #0096d7; }");
  setVisible(!sentence.isEmpty());
}

void Banner::offer(const QString& text, const std::filesystem::path& file) {
  offered_ = file;
  link_->setText(text);
  link_->show();
}

QString Banner::sentence() const { return text_->text(); }

}  // namespace heatwake::viewer
