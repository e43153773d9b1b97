//! The names of the rules, and each rule as docs/semantics.md states it.

use std::fmt;

macro_rules! rules {
    ($($variant:ident $name:literal $redex:literal $contractum:literal $condition:literal)*) => {
        /// A reduction rule.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub enum Rule {
            $(#[doc = concat!("`", $redex, "` → `", $contractum, "`")] $variant,)*
        }

        impl Rule {
            /// Every rule.
            pub const ALL: &[Rule] = &[$(Rule::$variant),*];

            /// The name that traces print.
            pub fn name(self) -> &'static str {
                match self {
                    $(Rule::$variant => $name,)*
                }
            }

            /// The redex, what it becomes, and a sentence on when and with what effect.
            pub fn statement(self) -> [&'static str; 3] {
                match self {
                    $(Rule::$variant => [$redex, $contractum, $condition],)*
                }
            }
        }
    };
}

rules! {
    Alloc "E-Alloc" "(alloc v)" "p" "p is new and holds v."
    Fetch "E-Fetch" "(fetch p)" "v" "p holds v."
    Set "E-Set!" "(set! p v)" "v" "p now holds v."
    Object "E-Object" "(object v mval)" "p" "p is new and holds (obj-val v mval ())."
    List "E-List" "(list v (v ...))" "p" "p is new and holds the list."
    Tuple "E-Tuple" "(tuple v (v ...))" "p" "p is new and holds the tuple."
    MakeSet "E-Set" "(set v (v ...))" "p" "p is new and holds the set."
    BuiltinPrim "E-BuiltinPrim" "(builtin-prim op (v ...))" "δ(op, v ...)" "δ may change Σ."

    GetField "E-GetField" "(get-attr p s)" "v" "v is the field s of p."
    GetFieldClass "E-GetField-Class" "(get-attr p s)" "v"
        "v is the first field s along the __mro__ of the class of p."
    GetFieldClassId "E-GetField-Class/Id" "(get-attr p s)" "v"
        "The same, where the class of p is a name that ε binds."
    SetFieldUpdate "E-SetFieldUpdate" "(set-attr p s := v)" "v" "The field s of p is now v."
    SetFieldAdd "E-SetFieldAdd" "(set-attr p s := v)" "v" "p gains the field s."

    LetLocal "E-LetLocal" "(let (x local = v) in e)" "e[x := r]" "r is new and holds v."
    LetGlobal "E-LetGlobal" "(let (x global = v) in e)" "e" "ε now binds x to v."
    GetVar "E-GetVar" "r" "v" "r holds v."
    GetGlobal "E-GetGlobal" "(id x global)" "v" "ε binds x to v."
    AssignLocal "E-AssignLocal" "(assign r := v)" "v" "r now holds v."
    AssignGlobal "E-AssignGlobal" "(assign (id x global) := v)" "v" "ε now binds x to v."
    DeleteLocal "E-DeleteLocal" "(delete r)" "v" "r held v, and is now undefined."
    DeleteGlobal "E-DeleteGlobal" "(delete (id x global))" "v" "ε bound x to v, and no longer does."
    UnboundId "E-UnboundId" "(id x local)" "(raise \"Unbound identifier\")" "The term is not closed."

    Seq "E-Seq" "(seq v e)" "e" ""
    IfTrue "E-IfTrue" "(if v e₁ e₂)" "e₁" "v is truthy."
    IfFalse "E-IfFalse" "(if v e₁ e₂)" "e₂" "v is not truthy."
    While "E-While" "(while e₁ e₂ e₃)" "(if e₁ (loop e₂ (while e₁ e₂ e₃)) e₃)" ""
    LoopNext "E-LoopNext" "(loop v e)" "e" ""
    LoopContinue "E-LoopContinue" "(loop H[continue] e)" "e" ""
    LoopBreak "E-LoopBreak" "(loop H[break] e)" "None" ""

    Fun "E-Fun" "(fun (x ...) opt-var e)" "p" "p is new and holds a closure, which keeps ε."
    App "E-App" "(app p (v ...))" "(frame e[x ... := r ...])"
        "p is a closure of as many x; each r is new and holds its v; ε is the closure's."
    AppVarArgs1 "E-AppVarArgs1" "(app p (v ...))" "(frame e[x ... y := r ...])"
        "The same, where the rest parameter y takes a tuple of the remaining v."
    AppVarArgs2 "E-AppVarArgs2" "(app v (v ...) p)" "(app v (v ... v′ ...))"
        "p is a tuple or a list of the v′."
    FramePop "E-FramePop" "(frame v)" "v" ""
    Return "E-Return" "(frame R[(return v)])" "v" ""
    ReturnBad "E-ReturnBad" "R[(return v)]" "(err (sym \"ill-formed-return\"))" "At the top."

    TryDone "E-TryDone" "(tryexcept v x e₁ e₂)" "e₂" ""
    TryCatch "E-TryCatch" "(tryexcept T[(raise v)] x e₁ e₂)" "(let (x local = v) in e₁)" ""
    FinallyDone "E-FinallyDone" "(tryfinally v e)" "(seq e v)" ""
    FinallyRaise "E-FinallyRaise" "(tryfinally T[(raise v)] e)" "(seq (handling v e) (raise v))" ""
    FinallyReturn "E-FinallyReturn" "(tryfinally R[(return v)] e)" "(seq e (return v))" ""
    FinallyBreak "E-FinallyBreak" "(tryfinally H[break] e)" "(seq e break)" ""
    FinallyContinue "E-FinallyContinue" "(tryfinally H[continue] e)" "(seq e continue)" ""
    RaiseUncaught "E-RaiseUncaught" "T[(raise v)]" "(err v)" "At the top."
    Err "E-Err" "E[(err v)]" "(err v)" "At the top, where E is not empty."

    Module "E-Module" "(module v e)" "e" ""
    ConstructModule "E-ConstructModule" "(construct-module p)" "(seq (in-module e ε) (alloc m))"
        "p is code with the body e; the new ε is empty, and is the fields of the $module m."
    ModuleDone "E-ModuleDone" "(in-module v ε)" "None" "ε comes back."
    WithGlobals "E-WithGlobals" "(with-globals p e)" "(seq (in-module (assign r := e) ε) r)"
        "r is new; the new ε is the table p."

    Start "E-Start" "(resume p v)" "(running p (app f (v′ ...)))"
        "p is a fresh coroutine of f and the v′."
    StartRaise "E-StartRaise" "(resume-raise p v)" "(raise v)" "p was fresh, and is now done."
    Suspend "E-Suspend" "(running p K[(suspend v)])" "v" "p now holds K and ε."
    Resume "E-Resume" "(resume p v)" "(running p K[v])" "p held K and the new ε."
    ResumeRaise "E-ResumeRaise" "(resume-raise p v)" "(running p K[(raise v)])"
        "p held K and the new ε."
    CoroutineDone "E-CoroutineDone" "(running p v)" "v" "p is now done."

    GetVarUndef "E-GetVarUndef" "r" "(%undefined-local \"x\")" "r is undefined; also for (delete r)."
    UnboundGlobal "E-UnboundGlobal" "(id x global)" "(%unbound-global \"x\" ε)" "ε does not bind x."
    DeleteNoGlobal "E-DeleteNoGlobal" "(delete (id x global))" "(%delete-unbound-global \"x\")"
        "ε does not bind x."
    MissingField "E-MissingField" "(get-attr v s)" "(%missing-field v s)" "No rule finds the field."
    AppArity "E-AppArity" "(app p (v ...))" "(%apply p v ...)"
        "p is a closure of another number of parameters."
    AppVarArgsArity "E-AppVarArgsArity" "(app p (v ...))" "(%apply p v ...)"
        "p has a rest parameter, and more other parameters than there are v."
    AppNonClosure "E-AppNonClosure" "(app v (v′ ...))" "(%apply v v′ ...)" "v is not a closure."
    Overflow "E-Overflow" "(app p (v ...))" "(frame (%overflow))"
        "There are too many frames. So too for a resume that would make too many, whose coroutine \
        is then done."
    PrimError "E-PrimError" "(builtin-prim op (v ...))" "(%primitive-error 'kind message ...)"
        "δ is not defined here."
    WrongShape "E-WrongShape" "e" "(%primitive-error 'type message)"
        "The operands of e are values, and no other rule applies."
    Interrupt "E-Interrupt" "e" "(seq (%interrupt) e)"
        "e is an app or a while, and an event has come."

    ObserveEnter "E-ObserveEnter" "(app p (v ...))"
        "(frame (seq (%observe 'enter None) e[x ... := r ...]))"
        "The frame is marked. The rest is as for E-App or E-AppVarArgs1."
    ObserveLine "E-ObserveLine" "e" "(seq (%observe 'line n) e)"
        "e is at a point, and its frame was last on another line, n. If a loop has turned since \
        the last point, the report is 'turn, whatever the line."
    ObserveApply "E-ObserveApply" "e" "(seq (%observe 'apply #(v ...)) (%observe 'applied e))"
        "e is an app in the frame's own body, and the v are its callee and its other operands."
    ObserveBack "E-ObserveBack" "(frame v)" "(%observe 'back v)"
        "This frame is directly inside a marked one that awaits a value. So too for E-Return."
    Jump "E-Jump" "E[e]" "e′ from m"
        "The frame is to jump to m, and E began as e′. E is the least part of its own body for which \
        that is defined."
    ObserveReturn "E-ObserveReturn" "(frame R[(return v)])" "(frame (%observe 'return v))"
        "The frame is marked. So too for (frame v)."
    ObserveRaise "E-ObserveRaise" "(frame T[(raise v)])" "(raise (%observe 'raise v))"
        "This frame, or a running in its place, is directly inside a marked one."
    ObserveUnwind "E-ObserveUnwind" "(frame T[(raise v)])" "(frame (raise (%observe 'unwind v)))"
        "The frame is marked, and T has no frame or running."
    ObserveSuspend "E-ObserveSuspend" "(suspend v)" "(suspend (%observe 'suspend v))"
        "K has a marked frame."
    ObserveResume "E-ObserveResume" "(resume p v)" "(running p K[(%observe 'resume v)])"
        "K has a marked frame. For resume-raise the report is 'resume-raise."

    Switch "E-Switch" "E[(switch-thread p q)]" "E′[None]"
        "At the top. p was done, and now holds E and ε; q held E′ and the new ε, and is now done."
    SwitchStart "E-SwitchStart" "E[(switch-thread p q)]" "(app f (v ...))"
        "The same, where q was a fresh coroutine of f and the v."
    Preempt "E-Preempt" "e" "(seq (%preempt) e)" "e is at the last switch point of the quantum."
}

impl Rule {
    /// Whether the rule is a trap that makes its redex a call of the handler.
    pub(crate) fn calls_handler(self) -> bool {
        self.statement()[1].starts_with("(%")
    }
}

impl fmt::Display for Rule {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(self.name())
    }
}
