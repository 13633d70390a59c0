#include "heatwake/viewers/workstation/look_bar.h"

#include <QBoxLayout>
#include <QCheckBox>
#include <QComboBox>
#include <QLineEdit>
#include <QSpinBox>
#include <QStandardItemModel>
#include <cmath>

#include "heatwake/viewers/workstation/qt_values.h"

namespace heatwake::viewer {

LookBar::LookBar()
    : channel_(new QComboBox),
      member_(new QSpinBox),
      colourMap_(new QComboBox),
      fixed_(new QCheckBox(tr("Fix range"))),
      low_(new QLineEdit),
      high_(new QLineEdit) {
  channel_->setObjectName("channel");
  channel_->setToolTip(tr("The output of any step"));
  channel_->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
  channel_->setMinimumContentsLength(10);
  channel_->setMaximumWidth(280);
  channel_->setMaxVisibleItems(30);
  member_->setObjectName("member");
  member_->setToolTip(tr("Which image of the series (Page Up, Page Down)"));
  member_->setKeyboardTracking(false);
  member_->hide();
  colourMap_->setObjectName("colourMap");
  colourMap_->setToolTip(tr("Colour map"));
  for (const std::string& name : colourMapNames()) {
    colourMap_->addItem(toQt(name));
  }
  fixed_->setObjectName("fixRange");
  low_->setObjectName("rangeLow");
  high_->setObjectName("rangeHigh");

  auto* row = new QHBoxLayout(this);
  row->setContentsMargins(4, 3, 4, 3);
  row->addWidget(channel_, 10);
  row->addWidget(member_);
  row->addWidget(colourMap_);
  row->addWidget(fixed_);
  for (QLineEdit* end : {low_, high_}) {
    end->setFixedWidth(58);
    row->addWidget(end);
    connect(end, &QLineEdit::textEdited, fixed_, [this] { fixed_->setChecked(true); });
    connect(end, &QLineEdit::editingFinished, this, &LookBar::announce);
  }
  row->addStretch(1);
  connect(channel_, qOverload<int>(&QComboBox::activated), this, [this] {
    fixed_->setChecked(false);  // the range was in another quantity
    announce();
  });
  connect(member_, qOverload<int>(&QSpinBox::valueChanged), this, &LookBar::announce);
  connect(colourMap_, qOverload<int>(&QComboBox::activated), this, &LookBar::announce);
  connect(fixed_, &QCheckBox::clicked, this, &LookBar::announce);
}

void LookBar::offer(const std::vector<Channel>& channels) {
  channel_->clear();
  entries_.clear();
  std::vector<Channel> sorted = channels;
  std::ranges::stable_sort(sorted, {}, &Channel::group);
  std::optional<ChannelGroup> group;
  for (const Channel& channel : sorted) {
    if (std::exchange(group, channel.group) != channel.group && channels.size() > 1) {
      auto* heading = new QStandardItem(toQt(titleOf(channel.group)).toUpper());
      QFont small = font();
      small.setBold(true);
      small.setPointSizeF(0.85 * small.pointSizeF());
      heading->setFont(small);
      heading->setFlags(Qt::NoItemFlags);
      static_cast<QStandardItemModel*>(channel_->model())->appendRow(heading);
      entries_.emplace_back();
    }
    int entry = channel.series.empty() ? -1 : channel_->findData(toQt(channel.series));
    if (entry < 0) {
      entry = channel_->count();
      channel_->addItem(toQt(channel.series.empty() ? channel.title : channel.series), toQt(channel.series));
      entries_.emplace_back();
    }
    entries_[entry][channel.number] = channel.name;
  }
}

void LookBar::stepThroughSeries(int steps) { member_->stepBy(steps); }

void LookBar::showLook(const Look& look, const ColourScale& scale) {
  const QSignalBlocker silent(member_);
  for (int entry = 0; entry < std::ssize(entries_); ++entry) {
    const auto& members = entries_[entry];
    for (const auto& [number, name] : members) {
      if (name == look.channel) {
        channel_->setCurrentIndex(entry);
        member_->setRange(members.begin()->first, members.rbegin()->first);
        member_->setSuffix(tr(" of %1").arg(member_->maximum()));
        member_->setValue(number);
        member_->setVisible(members.size() > 1);
      }
    }
  }
  colourMap_->setCurrentIndex(static_cast<int>(look.colourMap));
  fixed_->setChecked(look.fixedRange.has_value());
  const int decimals = std::clamp(2 - static_cast<int>(std::floor(std::log10(scale.high - scale.low))), 0, 6);
  for (const auto& [end, value] : {std::pair{low_, scale.low}, {high_, scale.high}}) {
    end->setText(QString::number(value, 'f', decimals));
    end->setCursorPosition(0);
  }
}

void LookBar::announce() {
  if (channel_->currentIndex() < 0 || entries_[channel_->currentIndex()].empty()) {
    return;
  }
  // The number carries over, as from an amplitude to its phase.
  const auto& members = entries_[channel_->currentIndex()];
  const auto member = members.lower_bound(std::min(member_->value(), members.rbegin()->first));
  Look look{member->second, static_cast<ColourMap>(colourMap_->currentIndex())};
  const double low = low_->text().replace(',', '.').toDouble();
  const double high = high_->text().replace(',', '.').toDouble();
  if (fixed_->isChecked() && std::isfinite(high - low)) {
    // Half-way through typing a new range, its ends may cross.
    look.fixedRange = {low, high > low ? high : low + 1};
  }
  Q_EMIT changed(look);
}

}  // namespace heatwake::viewer
