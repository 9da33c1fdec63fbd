#include "ide/desktop/common/icons.h"

#include <QFile>
#include <QIconEngine>
#include <QPainter>
#include <QSvgRenderer>

#include "ide/desktop/common/theme.h"

namespace reprise {
namespace {

QSvgRenderer& drawingsIn(const QString& path, const QColor& colour) {
    static std::map<QString, QSvgRenderer> renderers;
    QSvgRenderer& renderer = renderers[path + colour.name()];
    if (QFile file(path); !renderer.isValid() && file.open(QFile::ReadOnly))
        renderer.load(file.readAll().replace("currentColor", colour.name().toLatin1()));
    return renderer;
}

class Drawing : public QIconEngine {
public:
    Drawing(QString path, QString name) : path_(std::move(path)), name_(std::move(name)) {}

    QIconEngine* clone() const override { return new Drawing(path_, name_); }

    void paint(QPainter* painter, const QRect& rect, QIcon::Mode mode, QIcon::State /*state*/) override {
        const theme::Colours& ink = theme::colours();
        drawingsIn(path_, mode == QIcon::Disabled    ? ink.line
                          : name_.startsWith("tour") ? ink.accent
                                                     : ink.faint)
            .render(painter, name_, rect);
    }

    QPixmap pixmap(const QSize& size, QIcon::Mode mode, QIcon::State state) override {
        QPixmap picture(size);
        picture.fill(Qt::transparent);
        QPainter painter(&picture);
        paint(&painter, picture.rect(), mode, state);
        return picture;
    }

private:
    QString path_;
    QString name_;
};

}  // namespace

QIcon icon(const QString& name) { return QIcon(new Drawing(":/resources/icons/actions.svg", name)); }

QIcon applicationIcon() { return QIcon(new Drawing(":/resources/icons/reprise.svg", "reprise")); }

}  // namespace reprise
