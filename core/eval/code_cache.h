#pragma once

#include "core/eval/builtin.h"
#include "core/eval/code.h"

// Each of these compiles only if there is no code yet that is still good.
namespace reprise {

/// `name` is NIL for an anonymous LAMBDA or NLAMBDA expression.
Code& codeOfDefinition(Value name, Value definition);
Code& codeOfForm(Value form);
Code& codeOfBuiltin(const Builtin& builtin);

/// The fixed code of a Boundary, Traced or Funarg frame. Its first instruction stands for the call that
/// the frame waits for.
Code& waitingCode(CodeKind kind);

}  // namespace reprise
