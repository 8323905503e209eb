//! Commands that need our runtime and the source.

use crate::harness::{compiled, dialogue};

const PROGRAM: &str = "const size = 3; title = 'stock ';
type colour = (red, green, blue); hues = set of colour;
  item = record name: array [1..4] of char; hue: colour; price: real end;
  shelf = monitor
    var items: array [1..size] of item; seen: hues; waiting: queue;
    function double(n: integer): integer;
    var twice: integer;
    begin twice := 2 * n;
      double := twice
    end;
    procedure entry stock(place: integer; var total: integer);
    begin
      with items[place] do
      begin name := 'cup(:10:)'; hue := blue;
        price := conv(double(place)) / 8.0;
        seen := seen or [red, hue]
      end;
      total := total + 1
    end;
    procedure entry block; begin wait; wait; wait; delay(waiting) end;
  begin seen := [] end;
  clerk = process(s: shelf; first: integer);
    var i, done: integer;
  begin done := 0;
    for i := first to size do
      s.stock(i, done);
    s.block
  end;
var s: shelf; staff: array [green..blue] of clerk;
begin init s;
  init staff[green](s, 2), staff[blue](s, 3)
end.";

#[test]
fn values_are_shown_with_their_types() {
    dialogue(
        &mut compiled(PROGRAM),
        &[
            ("break :18; continue", "staff[green], in shelf.stock at p.cpas:18"),
            (
                "print items[place]",
                "items[place]: item = (name: 'cup(:10:)'; hue: blue; price: 0.5)",
            ),
            ("print seen", "seen: hues = [red, blue]"),
            ("print green in seen or items[2].price > 0.25", "boolean = true"),
            ("print 2.5e-1 + 1E+1 - 1", "real = 9.25"),
            ("print 1e999", "is not a number"),
            ("print items[2].name[1]", "char = 'c'"),
            ("print title", "'stock '"),
            ("print -place * 7 div 4 + size", "integer = 0"),
            ("print staff[green].first", "integer = 2"),
            ("print waiting", "queue = empty"),
            ("locals", "place: integer = 2\ntotal: integer = 0\nitems: array [1..3] of item"),
            ("print items[4]", "the subscript 4 is outside 1..3"),
            ("print place.x", "integer has no fields"),
            ("print place div 0", "divides by zero"),
            ("print done", "in shelf.stock there is no name `done`"),
            ("frame 1; print i", "i: integer = 2"),
            ("print r4", "."),
        ],
    );
}

#[test]
fn lines_are_stepped_into_over_out_of_and_back() {
    dialogue(
        &mut compiled(PROGRAM),
        &[
            ("break p.cpas:15; continue; delete; print hue", "colour = blue"),
            ("step line", "shelf.double at p.cpas:8"),
            (
                "backtrace",
                "*#0 shelf.double at p.cpas:8\n #1 shelf.stock at p.cpas:15\n #2 clerk at p.cpas:26",
            ),
            ("step line; print twice", "= 4"),
            ("finish routine", "shelf.stock at p.cpas:15"),
            ("step virtual", "=>"),
            ("back line 4", "stock at p.cpas:15"),
            ("next line", "shelf.stock at p.cpas:16"),
            ("disassemble virtual 1", "=>"),
            ("list", "=>   16          seen := seen or [red, hue]"),
            ("list double", "    8      begin twice := 2 * n;"),
            ("break p.cpas:99", "p.cpas has lines 1 to 32"),
            ("break q.cpas:1", "did you mean `p.cpas`?"),
        ],
    );
}

#[test]
fn a_watch_follows_a_variable_and_a_local_one_only_while_it_lives() {
    dialogue(
        &mut compiled(PROGRAM),
        &[
            ("break double; continue; delete; watch twice; continue", "watch 2: twice = 4"),
            ("frame 1; watch total if total = 2; delete 2; continue", "watch 3: total = 2"),
            ("delete 3; watch items[2].hue; reverse-continue", "watch 4: items[2].hue = blue"),
        ],
    );
}

#[test]
fn processes_and_monitors_say_who_waits_where() {
    dialogue(
        &mut compiled(PROGRAM),
        &[
            ("processes", "there are no processes"),
            (
                "continue; processes",
                "2  staff[green]     waiting for the next second  p.cpas:20\n  3  staff[blue]      at the gate of s             p.cpas:12",
            ),
            ("monitors", "s: held by staff[green]\n  at the gate: staff[blue]"),
            ("waits", "staff[blue], at the gate of s, waits for staff[green]"),
            ("process staff[blue]; backtrace", " #1 clerk at p.cpas:26"),
            (
                "continue; continue; continue; monitors",
                "s: held by staff[blue]\n  in s.waiting: staff[green]",
            ),
            ("print s.waiting", "<staff[green]>"),
            ("continue; continue; continue; processes", "staff[green]     lost"),
            ("waits", "deadlock: staff[green], staff[blue] can never go on"),
        ],
    );
}

#[test]
fn the_runtimes_labels_name_its_addresses() {
    dialogue(
        &mut compiled(PROGRAM),
        &[
            ("break OP_DIVREAL; continue", "<OP_DIVREAL>"),
            ("delete; break ENTER_GATE; continue", "kernel "),
            ("backtrace", "shelf.stock"),
            ("examine PROCESS_COUNT", "00000"),
        ],
    );
}
