; Catching errors, and restoring state however a computation ends.
; \RESETS is the list of what the innermost RESETLST has to restore, each as (restoring-form . old-value).

(PRIVATE \RESETS)

"Errors"

(NLSETQ TRANSLATION FORMS "A list of the value, or NIL if there is an error, which is not shown."
  (FACTS (PARTS .. EFFECT RETURN))
  `(\CATCH (LIST (PROGN ,@FORMS)) NIL))

(ERSETQ TRANSLATION FORMS "A list of the value, or NIL if there is an error, which is shown."
  (FACTS (PARTS .. EFFECT RETURN))
  `(\CATCH (LIST (PROGN ,@FORMS)) (ERRORMESS)))

(ERRORSET LAMBDA (FORM FLAG) "A list of the value of FORM's value, or NIL after an error, which is shown if FLAG is T."
  (\CATCH (LIST (EVAL FORM)) (AND (EQ FLAG T) (ERRORMESS))))

(RESETLST TRANSLATION FORMS "Evaluates the forms, and then restores what RESETSAVE saved, even after an error."
  (FACTS (PARTS .. EFFECT RETURN))
  `(LET ((\RESETS NIL)) (\PROTECT (PROGN ,@FORMS) (\RESTORE))))

(\RESTORE LAMBDA NIL ""
  (bind OLDVALUE RESTORER while \RESETS
        do (SETQ RESTORER (CAAR \RESETS))
           (SETQ OLDVALUE (CDR (pop \RESETS)))
           (\CATCH (APPLY (CAR RESTORER) (CDR RESTORER)) (ERRORMESS))))

(RESETSAVE TRANSLATION (X Y) "Changes a top-level variable or a setting until the nearest RESETLST ends."
  (FACTS (PARTS COMMAND EVAL) TRANSLATED)
  (COND ((AND X (LITATOM X)) `(\RESETVARIABLE ',X ,Y))
        (Y `(\RESETLATER ,Y ,X))
        (T `(\RESETSETTING ',(CAR (COND ((EQ (CAR X) 'SETQ) (CADDR X)) (T X))) ,X))))

(\RESETLATER LAMBDA (RESTORER OLD) ""
  (AND RESTORER (push \RESETS (CONS (MKLIST RESTORER) OLD)))
  OLD)

(\RESETSETTING LAMBDA (FN OLD) ""
  (\RESETLATER (AND FN (LIST FN OLD)) OLD))

(\RESETVARIABLE LAMBDA (VAR VALUE) ""
  (\RESETLATER (LIST (FUNCTION SETTOPVAL) VAR (GETTOPVAL VAR)))
  (SETTOPVAL VAR VALUE))

(RESETVAR TRANSLATION (VAR NEWVALUE FORM) "Evaluates FORM while VAR has that top-level value."
  (FACTS (PARTS SET EVAL RETURN))
  `(RESETLST (\RESETVARIABLE ',VAR ,NEWVALUE) ,FORM))

(RESETVARS TRANSLATION (VARSLST . FORMS) "A PROG whose variables get top-level values for its duration."
  (FACTS (PARTS (.. (SET .. EVAL)) .. STATEMENT) (LAYOUT PROG) BLOCK TRANSLATED)
  `(RESETLST (MAP2C ',(for ENTRY in (APPEND VARSLST) collect (COND ((LISTP ENTRY) (CAR ENTRY)) (T ENTRY)))
                    (LIST ,@(for ENTRY in VARSLST collect (CADR (LISTP ENTRY))))
                    '\RESETVARIABLE)
             (PROG NIL ,@FORMS)))

(RESETFORM TRANSLATION (SETTING . FORMS) "Evaluates the forms while a setting such as (RADIX 8) holds."
  (FACTS (PARTS .. EFFECT RETURN) (LAYOUT BODY) TRANSLATED)
  `(RESETLST (RESETSAVE ,SETTING) ,@FORMS))
