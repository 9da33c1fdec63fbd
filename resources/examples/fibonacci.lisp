; Fibonacci numbers, slowly and quickly
; Try (TRACEFORM (FIB 6)): calls of one colour are the same work done again. Then trace (QUICKFIB 6).

(DEFINEQ
  (FIB (LAMBDA (N)
         (if (LESSP N 2) then N else (PLUS (FIB (SUB1 N)) (FIB (DIFFERENCE N 2))))))
  (QUICKFIB (LAMBDA (N) (FIBSTEP N 0 1)))
  (FIBSTEP (LAMBDA (LEFT THIS NEXT)
             (if (ZEROP LEFT) then THIS else (FIBSTEP (SUB1 LEFT) NEXT (PLUS THIS NEXT))))))
