#include "ide/desktop/common/theme.h"

#include <QAbstractScrollArea>
#include <QApplication>
#include <QBoxLayout>
#include <QLabel>
#include <QPainter>
#include <QProxyStyle>
#include <QStyleOption>
#include <QToolButton>

namespace reprise::theme {
namespace {

/// Fusion, with a quiet cross for closing a tab.
class Style : public QProxyStyle {
public:
    Style() : QProxyStyle("Fusion") {}

    void drawPrimitive(PrimitiveElement element, const QStyleOption* option, QPainter* painter,
                       const QWidget* widget) const override {
        if (element != PE_IndicatorTabClose) return QProxyStyle::drawPrimitive(element, option, painter, widget);
        const QRectF cross(QRectF(option->rect).center() - QPointF(3.5, 3.5), QSizeF(7, 7));
        painter->setRenderHint(QPainter::Antialiasing);
        painter->setPen(QPen(option->state.testFlag(State_MouseOver) ? error : faint, 1.4));
        painter->drawLines(
            {QLineF(cross.topLeft(), cross.bottomRight()), QLineF(cross.topRight(), cross.bottomLeft())});
    }
};

}  // namespace

QColor colourOf(Role role) {
    switch (role) {
        case Role::Bracket: return {0x7A, 0x84, 0x94};
        case Role::Function: return accent;
        case Role::Keyword: return {0x86, 0x2E, 0xB0};
        case Role::Binding: return warning;
        case Role::Constant: return {0x0B, 0x77, 0x7B};
        case Role::String: return {0x2A, 0x7A, 0x2F};
        case Role::Comment: return faint;
        case Role::Plain: break;
    }
    return text;
}

QFont codeFont(int points) {
    QFont font("DejaVu Sans Mono", points);
    font.setStyleHint(QFont::Monospace);
    return font;
}

QFont bold(QFont font) {
    font.setBold(true);
    return font;
}

void apply() {
    QApplication::setStyle(new Style);
    QPalette palette(panel, panel);
    for (const auto role : {QPalette::Text, QPalette::WindowText, QPalette::ButtonText, QPalette::HighlightedText}) {
        palette.setColor(role, text);
        palette.setColor(QPalette::Disabled, role, edge);
    }
    palette.setColor(QPalette::Base, paper);
    palette.setColor(QPalette::AlternateBase, panel);
    palette.setColor(QPalette::Highlight, selection);
    palette.setColor(QPalette::Link, accent);
    palette.setColor(QPalette::PlaceholderText, edge);
    QApplication::setPalette(palette);
}

QLabel* plainLabel(const QString& words, const QColor& colour) {
    auto* label = new QLabel(words);
    label->setTextFormat(Qt::PlainText);
    QPalette palette = label->palette();
    palette.setColor(QPalette::WindowText, colour);
    label->setPalette(palette);
    return label;
}

QLabel* addHint(QAbstractScrollArea& view, const QString& words) {
    QLabel* hint = plainLabel(words);
    hint->setForegroundRole(QPalette::WindowText);
    hint->setWordWrap(true);
    hint->setAlignment(Qt::AlignTop);
    view.viewport()->setLayout(column({hint}, hint, 12));
    return hint;
}

QBoxLayout* column(std::initializer_list<QWidget*> widgets, QWidget* stretched, int margin) {
    auto* layout = new QBoxLayout(QBoxLayout::TopToBottom);
    layout->setContentsMargins(margin, margin, margin, margin);
    layout->setSpacing(margin);
    for (QWidget* widget : widgets) layout->addWidget(widget, widget == stretched ? 1 : 0);
    return layout;
}

QWidget* row(std::initializer_list<QWidget*> widgets, QWidget* stretched, int margin) {
    auto* holder = new QWidget;
    QBoxLayout* layout = column(widgets, stretched, margin);
    layout->setDirection(QBoxLayout::LeftToRight);
    holder->setLayout(layout);
    return holder;
}

QWidget* toolButton(const QString& title, const QString& tip, const std::function<void()>& action) {
    auto* button = new QToolButton;
    button->setText(title);
    button->setToolTip(tip);
    button->setAccessibleName(tip);
    button->setFocusPolicy(Qt::TabFocus);
    QObject::connect(button, &QToolButton::clicked, button, action);
    return button;
}

QString toolTip(const QString& words) {
    return "<p style='white-space:pre-wrap'>" + words.left(2000).toHtmlEscaped() + "</p>";
}

}  // namespace reprise::theme
