; The mapping functions. They are Lisp so that what they call runs on the machine's own stack.

"Functions"

(\NEXT TRANSLATION (TAIL STEPFN) ""
  `(SETQ ,TAIL (COND (,STEPFN (APPLY* ,STEPFN ,TAIL)) (T (CDR ,TAIL)))))

(MAP LAMBDA (MAPX MAPFN1 MAPFN2) "Calls MAPFN1 on each tail. MAPFN2, if given, steps in place of CDR."
  (FACTS (PARTS EVAL .. FUNCTION) MAPPING)
  (while (LISTP MAPX) do (APPLY* MAPFN1 MAPX) (\NEXT MAPX MAPFN2)))

(MAPC LAMBDA (MAPX MAPFN1 MAPFN2) "Calls MAPFN1 on each element."
  (FACTS (PARTS EVAL .. FUNCTION) MAPPING)
  (while (LISTP MAPX) do (APPLY* MAPFN1 (CAR MAPX)) (\NEXT MAPX MAPFN2)))

(MAPLIST LAMBDA (MAPX MAPFN1 MAPFN2) "The list of MAPFN1's values on each tail."
  (FACTS (PARTS EVAL .. FUNCTION) MAPPING)
  (while (LISTP MAPX) collect (PROG1 (APPLY* MAPFN1 MAPX) (\NEXT MAPX MAPFN2))))

(MAPCAR LAMBDA (MAPX MAPFN1 MAPFN2) "The list of MAPFN1's values on each element."
  (FACTS (PARTS EVAL .. FUNCTION) MAPPING)
  (PROG (RESULT END)
         (OR (LISTP MAPX) (RETURN NIL))
         (SETQ RESULT (SETQ END (CONS (APPLY* MAPFN1 (CAR MAPX)) NIL)))
    NEXT (\NEXT MAPX MAPFN2)
         (OR (LISTP MAPX) (RETURN RESULT))
         (SETQ END (CDR (RPLACD END (CONS (APPLY* MAPFN1 (CAR MAPX)) NIL))))
         (GO NEXT)))

((MAPCON /MAPCON) LAMBDA (MAPX MAPFN1 MAPFN2) "MAPFN1's values on each tail, joined with NCONC."
  (FACTS (PARTS EVAL .. FUNCTION) MAPPING)
  (while (LISTP MAPX) join (PROG1 (LISTP (APPLY* MAPFN1 MAPX)) (\NEXT MAPX MAPFN2))))

((MAPCONC /MAPCONC) LAMBDA (MAPX MAPFN1 MAPFN2) "MAPFN1's values on each element, joined with NCONC."
  (FACTS (PARTS EVAL .. FUNCTION) MAPPING)
  (while (LISTP MAPX) join (PROG1 (LISTP (APPLY* MAPFN1 (CAR MAPX))) (\NEXT MAPX MAPFN2))))

(MAP2C LAMBDA (MAPX MAPY MAPFN1 MAPFN2) "Calls MAPFN1 on the elements of two lists, side by side."
  (FACTS (PARTS EVAL EVAL .. FUNCTION) MAPPING)
  (while (AND (LISTP MAPX) (LISTP MAPY))
         do (APPLY* MAPFN1 (CAR MAPX) (CAR MAPY)) (\NEXT MAPX MAPFN2) (\NEXT MAPY MAPFN2)))

(MAP2CAR LAMBDA (MAPX MAPY MAPFN1 MAPFN2) "The list of MAPFN1's values on the elements of two lists."
  (FACTS (PARTS EVAL EVAL .. FUNCTION) MAPPING)
  (while (AND (LISTP MAPX) (LISTP MAPY))
         collect (PROG1 (APPLY* MAPFN1 (CAR MAPX) (CAR MAPY)) (\NEXT MAPX MAPFN2) (\NEXT MAPY MAPFN2))))

(SUBSET LAMBDA (MAPX MAPFN1 MAPFN2) "The elements for which MAPFN1 is true."
  (FACTS (PARTS EVAL .. FUNCTION) MAPPING)
  (while (LISTP MAPX)
         join (PROG1 (AND (APPLY* MAPFN1 (CAR MAPX)) (LIST (CAR MAPX))) (\NEXT MAPX MAPFN2))))

(EVERY LAMBDA (EVERYX EVERYFN1 EVERYFN2) "T if EVERYFN1 is true of each element and its tail."
  (FACTS (PARTS EVAL .. FUNCTION) MAPPING)
  (while (LISTP EVERYX) always (AND (APPLY* EVERYFN1 (CAR EVERYX) EVERYX) (PROGN (\NEXT EVERYX EVERYFN2) T))))

(SOME LAMBDA (SOMEX SOMEFN1 SOMEFN2) "The tail that starts with the first element of which SOMEFN1 is true."
  (FACTS (PARTS EVAL .. FUNCTION) MAPPING)
  (while (LISTP SOMEX) do (AND (APPLY* SOMEFN1 (CAR SOMEX) SOMEX) (RETURN SOMEX)) (\NEXT SOMEX SOMEFN2)))

(NOTANY LAMBDA (SOMEX SOMEFN1 SOMEFN2) "T if SOMEFN1 is true of no element."
  (FACTS (PARTS EVAL .. FUNCTION) MAPPING)
  (NOT (SOME SOMEX SOMEFN1 SOMEFN2)))

(NOTEVERY LAMBDA (EVERYX EVERYFN1 EVERYFN2) "T if EVERYFN1 is false of some element."
  (FACTS (PARTS EVAL .. FUNCTION) MAPPING)
  (NOT (EVERY EVERYX EVERYFN1 EVERYFN2)))

; What each of those does when the function comes first: it gets one element, or tail, of each list, and no more.
(\FUNCTIONFIRST LAMBDA (NAME FN LISTS) ""
  (PROG ((RESULTS (LIST NIL)) (WHOLE (CAR LISTS)) VALUE)
         (for REST in LISTS do (AND REST (NLISTP REST) (ERRORX (LIST 4 REST))))
    NEXT (COND ((for REST in LISTS always (LISTP REST))
                (SETQ VALUE (APPLY FN (COND ((MEMB NAME '(MAPLIST MAPCON)) (APPEND LISTS))
                                            (T (for REST in LISTS collect (CAR REST))))))
                (SELECTQ NAME
                  ((MAP MAPCAR MAP2CAR MAPLIST) (TCONC RESULTS VALUE))
                  ((MAPCON MAPCONC) (AND (LISTP VALUE) (LCONC RESULTS VALUE)))
                  (SUBSET (AND VALUE (TCONC RESULTS (CAAR LISTS))))
                  ((SOME NOTANY) (AND VALUE (RETURN (AND (EQ NAME 'SOME) VALUE))))
                  ((EVERY NOTEVERY) (OR VALUE (RETURN (EQ NAME 'NOTEVERY))))
                  NIL)
                (SETQ LISTS (for REST in LISTS collect (CDR REST)))
                (GO NEXT)))
         (RETURN (SELECTQ NAME (MAPC WHOLE) ((EVERY NOTANY) T) (CAR RESULTS)))))

(MAPRINT LAMBDA (LST FILE LEFT RIGHT SEP PFN) "Prints LEFT, the elements with SEP between them, and RIGHT."
  (FACTS (FURTHER LISPXPRINTFLG))
  (AND LEFT (PRIN1 LEFT FILE))
  (for REST on LST
       do (APPLY* (OR PFN (FUNCTION PRIN1)) (CAR REST) FILE)
          (COND ((LISTP (CDR REST)) (PRIN1 (OR SEP " ") FILE))
                ((CDR REST) (PRIN1 " . " FILE) (APPLY* (OR PFN (FUNCTION PRIN1)) (CDR REST) FILE))))
  (AND RIGHT (PRIN1 RIGHT FILE))
  NIL)

"Hash arrays"

(MAPHASH LAMBDA (HARRAY MAPHFN) "Calls MAPHFN with each value and its key; or, if the function comes first, each key and its value."
  (FACTS (PARTS EVAL FUNCTION))
  (COND ((HARRAYP MAPHFN) (for PAIR in (\HASHPAIRS MAPHFN) do (APPLY* HARRAY (CAR PAIR) (CDR PAIR))))
        (T (for PAIR in (\HASHPAIRS HARRAY) do (APPLY* MAPHFN (CDR PAIR) (CAR PAIR)))
           HARRAY)))

(DMPHASH NLAMBDA NAMES "Prints forms that would make the named hash arrays again."
  (for NAME in NAMES
       do (PRINT `(RPAQ ,NAME (HASHARRAY ,(HARRAYSIZE (EVAL NAME)))))
          (for PAIR in (\HASHPAIRS (EVAL NAME)) do (PRINT `(PUTHASH ',(CAR PAIR) ',(CDR PAIR) ,NAME)))))

"Lists"

(\INORDER TRANSLATION (A B COMPAREFN) ""
  `(COND ((NULL ,COMPAREFN) (ALPHORDER ,A ,B))
         ((EQ ,COMPAREFN T) (ALPHORDER (COND ((LISTP ,A) (CAR ,A)) (T ,A)) (COND ((LISTP ,B) (CAR ,B)) (T ,B))))
         (T (APPLY* ,COMPAREFN ,A ,B))))

(MERGE LAMBDA (A B COMPAREFN) "Merges two sorted lists in place."
  (FACTS (PARTS SMASH SMASH FUNCTIONAL))
  (PROG* ((FRONT (LIST NIL)) (END FRONT))
    NEXT (COND ((NLISTP A) (RPLACD END B) (RETURN (CDR FRONT)))
               ((NLISTP B) (RPLACD END A) (RETURN (CDR FRONT)))
               ((\INORDER (CAR A) (CAR B) COMPAREFN) (RPLACD END A) (SETQ A (CDR A)))
               (T (RPLACD END B) (SETQ B (CDR B))))
         (SETQ END (CDR END))
         (GO NEXT)))

; It sorts a copy and then stores the elements, so an error in COMPAREFN loses none of them.
(SORT LAMBDA (DATA COMPAREFN) "Sorts a list in place: by COMPAREFN, by ALPHORDER, or with T by the elements' CARs."
  (FACTS (PARTS SMASH FUNCTIONAL))
  (AND DATA (NLISTP DATA) (ERRORX (LIST 4 DATA)))
  (for ELEMENT in (\SORTED DATA (LENGTH DATA) COMPAREFN) as CELL on DATA do (RPLACA CELL ELEMENT))
  DATA)

(\SORTED LAMBDA (DATA SIZE COMPAREFN) ""
  (COND ((ILEQ SIZE 1) (AND (EQ SIZE 1) (LIST (CAR DATA))))
        (T (LET ((HALF (RSH SIZE 1)))
             (MERGE (\SORTED DATA HALF COMPAREFN)
                    (\SORTED (NTH DATA (ADD1 HALF)) (IDIFFERENCE SIZE HALF) COMPAREFN)
                    COMPAREFN)))))
