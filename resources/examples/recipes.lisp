; A macro expander of models and recipes
; Try (EXPAND '(TWICE (1 + 2 * 3))), and EVAL of that. Add a rule of your own to RULES.

; A rule is (model recipe). In a model, ?X matches one element and ??X one or more, as many as it can. The
; first rule that matches is used, so operators that bind loosely come first.
(RPAQQ RULES
  (((TWICE ?X) (?X + ?X))
   ((UNLESS ?TEST ?THEN) (COND (?TEST NIL) (T ?THEN)))
   ((??A < ??B) (LESSP ??A ??B))
   ((??A + ??B) (PLUS ??A ??B))
   ((??A - ??B) (DIFFERENCE ??A ??B))
   ((??A * ??B) (TIMES ??A ??B))))

(DEFINEQ
  (EXPAND (LAMBDA (FORM)
            (if (OR (NLISTP FORM) (EQ (CAR FORM) 'QUOTE))
              then FORM
              else (for RULE in RULES bind FOUND when (SETQ FOUND (MATCHMODEL (CAR RULE) FORM (LIST (CONS))))
                        do (RETURN (EXPAND (SUBLIS FOUND (CADR RULE))))
                        finally (RETURN (MAPCAR FORM (FUNCTION EXPAND)))))))
  (MATCHMODEL (LAMBDA (MODEL FORM FOUND)
                (* ; "FOUND is never NIL, so that NIL can mean failure.")
                (COND ((OR (NULL MODEL) (NULL FORM)) (AND (EQ MODEL FORM) FOUND))
                      ((STARTSWITH "??" (CAR MODEL)) (MATCHRUN MODEL FORM FOUND))
                      ((STARTSWITH "?" (CAR MODEL))
                       (MATCHMODEL (CDR MODEL) (CDR FORM) (CONS (CONS (CAR MODEL) (CAR FORM)) FOUND)))
                      ((EQ (CAR MODEL) (CAR FORM)) (MATCHMODEL (CDR MODEL) (CDR FORM) FOUND)))))
  (MATCHRUN (LAMBDA (MODEL FORM FOUND)
              (for SIZE from (LENGTH FORM) to 1 by -1 bind REST RUN MATCH
                   do (SETQ REST (NTH FORM (ADD1 SIZE)))
                      (SETQ RUN (if (EQ SIZE 1) then (CAR FORM) else (LDIFF FORM REST)))
                      (SETQ MATCH (MATCHMODEL (CDR MODEL) REST (CONS (CONS (CAR MODEL) RUN) FOUND)))
                      (AND MATCH (RETURN MATCH)))))
  (STARTSWITH (LAMBDA (PREFIX NAME) (STRPOS PREFIX NAME 1 NIL T))))
