; Takeuchi's function
; Try (TRACEFORM (TAK 18 12 6)), and zoom into the mountain of its 63,609 calls.

(DEFINEQ
  (TAK (LAMBDA (X Y Z)
         (if (LESSP Y X)
           then (TAK (TAK (SUB1 X) Y Z) (TAK (SUB1 Y) Z X) (TAK (SUB1 Z) X Y))
           else Z))))
