// The forms of declaration that the grammar has, each at least once.
//* a note
    of two lines */
standard library package <L> 'A library' {
    doc /* documentation */
    doc Named locale "en_GB" /* more */
    comment about A, B::c /* a comment */
    comment C /* named */
    /* bare */
    rep inOther language "other" /* text */
    language "other" /* text */
    private import all X::*;
    public import X::Y::**;
    protected import X::*::**[@Safety and not @Draft];
    import X::y { /* with a body */ }
    alias <s> Short for X::'a name';
    filter @Safety or (as Safety).level > 2;
    dependency Use from a, b to c;
    #refinement dependency a to b::c;
}
package Definitions {
    abstract part def <A1> A :> B, C specializes D;
    variation part def Choice { variant part one : A; variant other; variant X::y { attribute z; } }
    individual def Only :> A;
    individual part def Named :> A;
    #tag def Extended;
    #tag #other part def Tagged;
    enum def Level :> Real { low = 1; enum high = 2; = 3; #tag mid { doc /* x */ } }
    metadata def <m> Mark :> Semantic { :>> baseType = things meta SysML::Usage; }
    port def P { in item i : I; out attribute a; inout ref r[0..*] ordered nonunique; }
    connection def Link { end [1] part a : A; end owners [0..*] ref b : B crosses a.b; end c : C[1]; end #tag ::> d; end item e => f.g; }
    interface def Face { end p : P; end q : ~P; flow p.i to q.i; }
    allocation def Hosts { end logical; end physical; }
    flow def Stream { ref :>> payload : Fuel; }
    occurrence def Life { timeslice young { snapshot born; then snapshot named; } then timeslice old[0..1]; }
    calc def Power { in f : Force; in v : Speed = 1 [m/s]; attribute x = f * v; return : Real = x; }
    calc def Result { in a; in b; if a > b ? a else b }
    calc def Sum { in xs[*]; xs->select { in x; x > 0 }->reduce '+' ?? 0 }
    constraint def Limit { in m; in most; m <= most and not (m == null) }
    constraint def Each { (1..size(xs) - 1)->forAll { in i; xs#(i) < xs#(i + 1) } }
    requirement def <'1.1'> Light :> Need {
        subject v : A;
        stakeholder s : Person;
        actor a;
        frame concern c : Worry;
        frame Worries::other;
        assume constraint { v.mass > 0 [kg] }
        require #tag constraint named : Limit { in m = v.mass; }
        require #tag { true }
        require Other::need { :>> most = 5; }
    }
    concern def Worry { subject; }
    viewpoint def Sight;
    view def Table { filter @SysML::PartUsage; render rendering r : Grid[1]; render asTable; }
    rendering def Grid;
    analysis def Study { subject v : A; objective { doc /* x */ } return r : Real; action run; v.mass * 2 }
    verification def Test { objective o : Goal { verify requirement r : Light; verify light; } }
    case def General;
    use case def Ride { subject v; actor rider[1..2] : Person; include use case board : Board; include leave[0..1]; }
}
package Usages {
    part a : A[1] :> b subsets c redefines d references e;
    part b defined by A, B [2..n] ordered = (x, y) { ref part :>> c.d; :> e; }
    derived constant attribute c : Real default = 1.5e-3 [1/h];
    attribute d := .5 * -2 ** 3 ^ 2 % 4;
    attribute e default new Thing(a = 1, b = "text\"").size;
    attribute f = x istype A | y hastype B & z @ C xor all D implies (w as E).v !== $::Top::u;
    attribute g = xs.?{ in x; x } .{ in y; y }.metadata;
    attribute h[*] = ();
    individual snapshot part now : Only;
    ref individual other : Only;
    item 'it\'s'; occurrence o; event occurrence e1; then event o.e2[1];
    connect a.p to b.p;
    connect (a, b, c);
    connection l : Link connect [1] x ::> a to [0..*] y references b { attribute z; }
    connection : Link { end :>> a = x; }
    interface a.p to b.p;
    interface i : Face connect a.p to b.p;
    interface (a.p, b.p);
    bind a.x = b.x;
    binding named : B bind a = b;
    allocate x to y { allocate x.a to y.a; }
    allocation al : Hosts allocate logical ::> x to physical ::> y;
    flow a.out1 to b.in1;
    flow of Fuel[1] from a.x to b.x;
    flow f : Stream of fuel : Fuel from a.x to b.x { attribute rate; }
    succession flow a.x to b.x;
    message m of Signal from a.e1 to b.e2;
    then message of s : Signal[1];
    message a.e1 to b.e2;
    succession s : S first [1] a then [1] b;
    first a.e1 then b.e2;
    @Mark; @Mark about a, b { level = 1; ref :>> x = 2; } @ named : Mark;
    metadata Mark about a;
    metadata named : Mark { nested { deep = 1; } }
    assert constraint { a > b }
    assert not limit { in m = 1; }
    satisfy light by a.b;
    assert not satisfy requirement r : Light by a;
    not satisfy light;
    view v : Table { expose Usages::**[not @Draft]; satisfy sight; }
    calc c1 : Power { in f = 1; }
    constraint c2 : Limit;
}
package Behaviour {
    action def Run {
        in x; out y;
        first start;
        then action a : A { in z = x; }
        then perform other.b :>> b;
        then private action hidden;
        then fork; then c; then d;
        join j; merge m; decide choose;
        if x > 1 then c { attribute probability = 0.1; }
        else d;
        succession named first choose if x < 0 then done;
        first c if true then j;
        action s send new Signal(1) via port1 to a;
        send x to a;
        action t send { in :>> payload = x; }
        accept Signal via port1;
        then action w accept sig : Signal;
        then accept after 5 [s];
        then accept when x > 2;
        then accept at clock.noon;
        assign a.count := a.count + 1;
        if x == 1 { action e; } else if x == 2 { action f; } else { action g; }
        action test if x > 0 action yes { } else action no { }
        while x < 3 { assign x := x + 1; }
        loop action again { action h; } until x > 9;
        action counted while true { } until false;
        for i : Integer in 1..3 { perform step; }
        for v in (1, 2) action each { }
        then terminate;
        action halt terminate a;
        then done;
    }
    state def Modes parallel {
        entry; then off;
        entry action begin { } if ready then on;
        do action work : Work;
        exit send new Stop() to a;
        state off;
        accept Start via p if ready do action go : Go then on;
        accept after 1 [min] then off;
        if ready then on;
        transition accept Stop then off;
        then state on { entry assign n := 0; do other.work { in x; } }
        transition t1 first on accept s : Stop if s.hard do send s to a then off { attribute rate = 1; }
        transition first on.inner do assign n := 1 then done;
        transition on then off;
    }
    part p { exhibit state m : Modes parallel { } exhibit modes :>> m; perform action r : Run; }
}

package RareForms {
    part def M { snapshot a; then timeslice s[0..*] ordered { } then snapshot b; then individual c; then #m d; }
    action a { then [1] b; [1] then c; then x ::> a.b; then $::a; then [1] y references q { } private then z; then private action w; }
    attribute a = x[1][2] + 1 [m]^2 + (a, b,) + a ?? b + (x as T).y + new A::B(1) + x.metadata + x->reduce '+' + all T + $::A + x meta T;
    doc <d> D locale "en" /* x */ comment C about A, $::B locale "en" /* x */ locale "en" /* y */ rep r language "c" /* x */
    metadata <s> m : M about A, B { ref :>> a = 1; redefines b : T = 2 { c = 3; } } @ : M; @m defined by M; #x metadata M; @M typed by N;
    action a { accept <s> x : T via p; accept x after 5 [s]; accept [1] T; accept T[2]; accept : T; accept x : T = 3; action b accept at t; accept when a > b { } }
    action a { if a { } else action n if b { } }
    action a { if a { } else #m if b { } }
    state s { entry { } do { action a; } exit $::a; transition $::a then b; then state c; exhibit a.b[1] parallel { } }
    part p { interface (a, b); interface [1] a.b to [1] c; interface x ::> a to y ::> b; interface i : I connect a to b; interface : I; interface i = f(x); interface i[(1)] connect a to b; interface $::a to b; }
    part p { flow of T[1] from a.b to c.d; flow a.b to c.d; flow f : F of x : T = 1; message of <s> x : T; message a to b; succession flow a.b to c.d; succession flow f of [1] T; flow $::a.b to c.d; flow of ~T; message m = x of T from a to b { } }
    calc def C { in x[1]; y[1] : Real; z[*] ordered; w references y; v crosses a.b; u nonunique; q[1] = 2; r[1]; return : Real; private x + 1 }
    calc c { return attribute r :>> a = 1; { in x; x } } calc d { * } calc e { -x } calc f { (a) } calc g { if a ? b else c } calc h { x } calc i { new A() } calc j { $::a } calc k { @M } calc l { x[1] } calc m { "s" } calc n { x[m] + 1 } calc o { @A::B } calc p { @M implies x }
    calc c { if a ? x->select { in y; y } else c } calc d { if x->exists { in y; y } ? 1 else 2 } calc e { if x.?{in y; y}->isEmpty() ? 1 else 2 } calc f { if a { action b; } x }
    calc d { if x->exists { in y; y } { action b; } }
    calc d { if a { if b { } } if (if a ? b else c) then x; }
    part p { event a.b[1] = x; event occurrence; then event occurrence e : E { } in derived abstract constant ref #m part x; constant y; constant : T; constant :>> z = 1; constant <s> k; ref; ref x default := 1; attribute a default = 1; :>> b := 2; x ordered nonunique; [1] :> y; constant individual i; constant snapshot s; }
}
