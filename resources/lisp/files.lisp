; The forms that source files are made of.

"File package"

((FILECREATED DEFINE-FILE-INFO PRETTYCOMPRINT FILEMAP BLOCK:) NLAMBDA NOTES
  "Medley's notes about a file. Evaluating one does nothing."
  (FACTS FILENOTATION)
  NIL)

(RPAQQ NLAMBDA (VAR VALUE) "Sets a top-level value; nothing is evaluated."
  (FACTS (PARTS SET .. NIL) FILENOTATION)
  (SETTOPVAL VAR VALUE))

((RPAQ CL:DEFPARAMETER CL:DEFCONSTANT) NLAMBDA (VAR FORM) "Sets a top-level value to that of FORM."
  (FACTS (PARTS SET .. EVAL) FILENOTATION)
  (SETTOPVAL VAR (EVAL FORM)))

((RPAQ? CL:DEFVAR DEFGLOBALVAR) NLAMBDA (VAR FORM) "RPAQ, unless VAR has a top-level value."
  (FACTS (PARTS SET .. EVAL) FILENOTATION)
  (AND (EQ (GETTOPVAL VAR) 'NOBIND) (SETTOPVAL VAR (EVAL FORM))))

(CONSTANTS NLAMBDA ENTRIES "Sets each variable of an entry (name form); a name alone is left as it is."
  (FACTS FILENOTATION)
  (for ENTRY in ENTRIES when (AND (LISTP ENTRY) (NEQ (CAR ENTRY) '*)) do (SETTOPVAL (CAR ENTRY) (EVAL (CADR ENTRY)))))

(GLOBALVARS NLAMBDA NAMES "Declares that the variables are used at top level only."
  (FACTS FILENOTATION)
  (APPLY 'ADDTOVAR (CONS 'GLOBALVARS NAMES)))

(ADDTOVAR NLAMBDA ARGS "(ADDTOVAR var item...) puts the items that it lacks on the front of a top-level list."
  (FACTS (PARTS SET .. NIL) FILENOTATION)
  (SETTOPVAL (CAR ARGS) (UNION (CDR ARGS) (LISTP (GETTOPVAL (CAR ARGS)))))
  (CAR ARGS))

(APPENDTOVAR NLAMBDA ARGS "ADDTOVAR at the end of the list."
  (FACTS (PARTS SET .. NIL) FILENOTATION)
  (SETTOPVAL (CAR ARGS) (APPEND (LDIFFERENCE (GETTOPVAL (CAR ARGS)) (CDR ARGS)) (CDR ARGS)))
  (CAR ARGS))

(PUTPROPS NLAMBDA ARGS "(PUTPROPS name property value...) gives a symbol properties; nothing is evaluated."
  (FACTS FILENOTATION)
  (for REST on (CDR ARGS) by CDDR do (PUTPROP (CAR ARGS) (CAR REST) (CADR REST)))
  (CAR ARGS))

"Input and output"

(WRITEFILE LAMBDA (X FILE) "Writes the forms of the list X, and STOP, to a new file."
  (FACTS DANGEROUS)
  (LET ((STREAM (OPENSTREAM FILE 'OUTPUT)))
    (for FORM in (COND ((LITATOM X) (EVAL X)) (T (COPY X))) do (PRINTDEF FORM NIL T NIL NIL STREAM) (TERPRI STREAM))
    (ENDFILE STREAM)))

(ENDFILE LAMBDA (FILE) "Prints STOP on a file, and closes it."
  (PRINT 'STOP FILE)
  (CLOSEF FILE))

"Files"

((DIR NDIR) NLAMBDA (FILEGROUP) "Prints the names of the files that match a pattern."
  (FACTS (FURTHER !COMMANDS))
  (for NAME in (DIRECTORY FILEGROUP) do (printout T NAME T)))
