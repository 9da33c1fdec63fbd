; Flattening, naively and McCarthy's way
; Try (TIME (NAIVEFLATTEN '((((A) B) C) D))) and the same with FLATTEN, and compare the conses.

(DEFINEQ
  (NAIVEFLATTEN (LAMBDA (X)
                  (COND ((NULL X) NIL)
                        ((ATOM X) (LIST X))
                        (T (APPEND (NAIVEFLATTEN (CAR X)) (NAIVEFLATTEN (CDR X)))))))
  (FLATTEN (LAMBDA (X REST)
             (* ; "REST is what comes after X's atoms, so nothing is ever copied.")
             (COND ((NULL X) REST)
                   ((ATOM X) (CONS X REST))
                   (T (FLATTEN (CAR X) (FLATTEN (CDR X) REST)))))))
