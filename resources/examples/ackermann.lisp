; Ackermann's function
; Try (TRACEFORM (ACK 2 3)), and look at the mountain. (ACK 3 9) makes eleven million calls.

(DEFINEQ
  (ACK (LAMBDA (M N)
         (COND ((ZEROP M) (ADD1 N))
               ((ZEROP N) (ACK (SUB1 M) 1))
               (T (ACK (SUB1 M) (ACK M (SUB1 N))))))))
