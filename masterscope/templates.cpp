#include "masterscope/templates.h"

#include <unordered_map>

#include "core/eval/translator.h"
#include "core/forms/builtin.h"
#include "core/memory/definitions.h"
#include "core/syntax/reader.h"

namespace reprise {
namespace {

/// Each entry is the names, and then their template.
constexpr std::string_view builtinTemplates = R"((
  ((QUOTE GO DECLARE CHARCODE) .. NIL)
  ((SETQ RPAQ RPAQ?) SET .. EVAL) ((SETQQ RPAQQ ADDTOVAR APPENDTOVAR) SET .. NIL)
  ((PROGN RESETLST NLSETQ ERSETQ UNDONLSETQ TRACEFORM) .. EFFECT RETURN) ((PROG1) RETURN .. EFFECT)
  ((AND) .. TEST RETURN) ((OR) .. TEST RETURN) ((NULL) TEST) ((RETURN CONSTANT TIME) .. EVAL)
  ((SELECTQ SELCHARQ) EVAL .. (NIL .. EFFECT RETURN) RETURN) ((SELECTC) EVAL .. (EVAL .. EFFECT RETURN) RETURN)
  ((RESETVAR) SET EVAL RETURN) ((ARG SETARG) .. EVAL)
  ((RPLACA RPLACD RPLNODE RPLNODE2 NCONC1 TCONC LCONC DREVERSE SETA LISTPUT LISTPUT1 RPLSTRING RPLCHARCODE CLRHASH GNC GLC)
   SMASH .. EVAL)
  ((NCONC) .. SMASH EVAL) ((DREMOVE ATTACH DSUBLIS MERGEINSERT) EVAL SMASH .. EVAL) ((DSUBST PUTASSOC PUTHASH) EVAL EVAL SMASH)
  ((SORT) SMASH FUNCTIONAL) ((MERGE) SMASH SMASH FUNCTIONAL)
  ((GETPROP PUTPROP ADDPROP REMPROP DEFLIST) EVAL PROP .. EVAL) ((CHANGEPROP) EVAL PROP PROP)
  ((APPLY APPLY*) FUNCTION .. EVAL) ((MAPATOMS) FUNCTION) ((MAPHASH) EVAL FUNCTION)
  ((MAP MAPC MAPLIST MAPCAR MAPCON MAPCONC SUBSET EVERY SOME NOTANY NOTEVERY) EVAL .. FUNCTION)
  ((MAP2C MAP2CAR) EVAL EVAL .. FUNCTION)
))";

constexpr std::string_view primitives =
    "(CAR CDR CONS LIST EQ NEQ NULL LISTP NLISTP ATOM LITATOM NUMBERP FIXP SMALLP STRINGP ZEROP ADD1 SUB1 PLUS IPLUS "
    "DIFFERENCE IDIFFERENCE TIMES ITIMES QUOTIENT IQUOTIENT GREATERP IGREATERP LESSP ILESSP IGEQ ILEQ GEQ LEQ RPLACA "
    "RPLACD "
    "APPLY* - < > <= >= =)";

struct Tables {
    Tables() : kept{readFromText(builtinTemplates), readFromText(primitives)} {
        for (const Value entry : elements(kept.front())) {
            for (const Value name : elements(car(entry))) templates.emplace(name, cdr(entry));
        }
    }

    Values kept;
    std::unordered_map<Value, Value, ValueHash> templates;
};

const Tables& tables() {
    static const Tables instance;
    return instance;
}

}  // namespace

Value templateOf(Value name) {
    if (const Value own = steeringProperty(name, "TEMPLATE"_s)) return own;
    const auto* builtin = as<Builtin>(definitionOf(name));
    if (builtin == nullptr) return NIL;
    const auto found = tables().templates.find(builtin->name);
    return found != tables().templates.end() ? found->second : NIL;
}

bool isPrimitive(Value name) {
    const auto* builtin = as<Builtin>(definitionOf(name));
    if (builtin == nullptr) return false;
    const TextView text = nameOf(builtin->name);
    const bool isAccessor =
        text.size() > 2 && text.front() == U'C' && text.find_first_not_of(U"AD", 1) == text.size() - 1;
    return builtin->kind == BuiltinKind::Special || builtin->kind == BuiltinKind::Translation || isAccessor ||
           memb(builtin->name, tables().kept.back());
}

}  // namespace reprise
