; McCarthy's 91 function
; Try (for N from 95 to 105 collect (F91 N)), and (TRACEFORM (F91 97)) to see why.

(DEFINEQ
  (F91 (LAMBDA (N)
         (if (GREATERP N 100) then (DIFFERENCE N 10) else (F91 (F91 (PLUS N 11)))))))
