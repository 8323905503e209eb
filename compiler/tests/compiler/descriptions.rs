//! Debug information, and the listings and graphs made from it.

use crate::machine::{kernel, run_to_the_end};
use crate::support::compile_text;
use solo45_compiler::debug::{Base, BlockId, DebugInfo, Line, Shape};
use solo45_compiler::{AccessGraph, CodeFile, Listing, MAX_GRAPH_COMPONENTS, Program};

const SYSTEM: &str = "\
type side = (left, right);
  lock = monitor
    var holder: integer; waiting: array [side] of queue;
    function entry take(who: integer): boolean;
    begin
      take := holder = 0;
      if holder = 0 then holder := who
    end;
  begin holder := 0 end;
  hand = class (fork: lock);
    var entry full: boolean;
  begin full := fork.take(77) end;
  diner = process (fork: lock);
    var own: hand;
  begin init own(fork) end;
var forks: array ['a'..'b'] of lock; first, second: diner;
  note: record count: integer; text: array [1..2] of char end;
begin
  with note do
    begin count := 300; text := 'ok' end;
  init forks['a'], forks['b'], first(forks['b'])
end.
";

fn system() -> Program {
    compile_text("table.cpas", SYSTEM).program.unwrap()
}

fn block_named(debug: &DebugInfo, name: &str) -> BlockId {
    (0..debug.blocks.len()).map(BlockId).find(|&it| debug.qualified_name(it) == name).unwrap()
}

#[test]
fn variables_are_found_on_the_machine_where_they_are_said_to_be() {
    let Program { code, debug, .. } = system();
    let (machine, _) = run_to_the_end(&code, &[]);
    let kernel = kernel(&machine).unwrap();
    let [initial, diner] = kernel.processes()[..] else { panic!("there are two processes") };
    let address = |block: &str, name: &str, base: u16| {
        let variables = &debug[block_named(&debug, block)].variables;
        let variable = variables.iter().find(|variable| variable.name == name).unwrap();
        assert_eq!(variable.place.base, Base::Global);
        (base.wrapping_add_signed(variable.place.displacement as i16), variable.ty)
    };

    let (note, ty) = address("initial process", "note", initial.saved.g);
    let Shape::Record { fields } = &debug[ty].shape else { panic!("not a record") };
    let words = [0, 1].map(|field| kernel.read(&initial, note + fields[field].offset as u16));
    assert_eq!(words, [300, u16::from_le_bytes(*b"ok")]);

    let fork = kernel.read(&diner, address("diner", "fork", diner.saved.g).0);
    assert_eq!(kernel.read(&diner, address("lock", "holder", fork).0), 77);
    let name_at = |address: u16| {
        debug
            .active_part_at(BlockId::MAIN, i32::from(address) - i32::from(initial.saved.g))
            .map(|it| it.0)
    };
    assert_eq!(name_at(fork).unwrap(), "forks['b']");
    assert_eq!(
        name_at(address("lock", "waiting", fork).0 + 2).unwrap(),
        "forks['b'].waiting[right]"
    );
    assert_eq!(name_at(address("initial process", "second", initial.saved.g).0).unwrap(), "second");
    assert_eq!(name_at(note), None);
}

#[test]
fn code_offsets_and_lines_lead_to_each_other() {
    let debug = system().debug;
    let take = block_named(&debug, "lock.take");
    assert_eq!(debug[take].body, Some(Line(5)..=Line(8)));
    assert_eq!(debug.line_at(debug[take].code.start), Some(Line(5)));
    let within = debug.statements.iter().filter(|it| debug.block_at(it.offset) == Some(take));
    let lines: Vec<_> =
        within.map(|statement| debug.line_at(statement.offset + 1).unwrap().0).collect();
    assert_eq!(lines, [6, 7, 7, 8]);

    let [with] = &debug[BlockId::MAIN].withs[..] else { panic!("there is one `with`") };
    let within = debug.statements.iter().filter(|statement| with.code.contains(&statement.offset));
    assert_eq!(within.map(|statement| statement.line.0).collect::<Vec<_>>(), [20, 20]);
}

#[test]
fn statements_are_known_without_line_marks_in_the_code() {
    let lines = |text: &str| -> Vec<Line> {
        compile_text("t.cpas", text)
            .program
            .unwrap()
            .debug
            .statements
            .iter()
            .map(|it| it.line)
            .collect()
    };
    assert_eq!(lines(&format!("(number) {SYSTEM}")), lines(SYSTEM));
}

#[test]
fn a_listing_has_the_source_among_the_code() {
    let Program { code, debug, .. } = system();
    insta::assert_snapshot!(Listing::new(CodeFile::new(&code).unwrap(), Some(&debug)).to_string());
}

#[test]
fn a_selected_component_is_centred_before_the_next_line_is_marked() {
    let text = "var m: array [1..2] of class var v: real; procedure entry e; begin end; begin end;
        begin m[1]\n.\ne end.";
    let code = compile_text("t.cpas", text).program.unwrap().code;
    let listing = Listing::new(CodeFile::new(&code).unwrap(), None).to_string();
    let names: Vec<_> = listing.lines().filter_map(|line| line.split_whitespace().nth(1)).collect();
    assert!(names.join(" ").contains("index field newline newline call"), "{listing}");
}

#[test]
fn the_graph_follows_rights_through_parameters() {
    let graph = AccessGraph::new(&system().debug).unwrap();
    let name = |node: usize| graph.components[node].name.as_str();
    let arrows: Vec<_> =
        graph.rights.iter().map(|&(user, used)| (name(user), name(used))).collect();
    let forks = "forks['a'..'b']";
    assert_eq!(arrows, [("first", forks), ("first", "own"), ("second", "own"), ("own", forks)]);
}

#[test]
fn a_graph_always_gives_the_same_picture() {
    let graph = AccessGraph::new(&system().debug).unwrap();
    let first = graph.to_svg();
    assert!((0..20).all(|_| graph.to_svg() == first));
}

#[test]
fn names_stay_text_in_a_graph() {
    let text = "var m: array ['\"'..'<'] of monitor begin end; c: array ['\\'..'\\'] of class begin end; begin end.";
    let graph = AccessGraph::new(&compile_text("t.cpas", text).program.unwrap().debug).unwrap();
    assert!(
        graph.to_dot().contains(r#"label="m['\"'..'<']\nM""#)
            && graph.to_dot().contains(r"c['\\'..'\\']")
    );
    assert!(graph.to_svg().contains("m[&apos;&quot;&apos;..&apos;&lt;&apos;]"));
}

#[test]
fn a_graph_that_doubles_at_every_level_is_refused() {
    let levels = (0..=MAX_GRAPH_COMPONENTS.ilog2())
        .map(|it| format!("t{} = class var a, b: t{it}; begin end;", it + 1));
    let text = format!(
        "type t0 = class begin end; {} var top: t9; begin end.",
        levels.collect::<String>()
    );
    assert!(AccessGraph::new(&compile_text("t.cpas", &text).program.unwrap().debug).is_err());
}
