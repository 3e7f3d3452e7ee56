use num_bigint::BigUint;

use crate::input::weights::{parse_lengths, parse_weights};

/// The proportions 4 : 3 : 1.
pub(super) const FORMS: &[&str] = &[
    "4,3,1",
    "4 3 1\n",
    "Counts\n\n4\n3\n1\n",
    "1/2, 3/8, 1/8",
    "0,5\n0,375\n0,125\n",
    "0,5;0,375;0,125",
    "# shares\na 0,5\nb 0,375\nc 0,125\n",
    "a: 50%\nb: 37.5%\nc: 12.5 %\n",
    "a=4, b=3, c=1",
    "Letters 2020;;\nsymbol;weight;\n;;\na;0,5;\nb;0,375;\nc;1,25E-1;\n",
    "symbol,count\na,\"4,000,000\"\nb,\"3,000,000\"\nc,\"1,000,000\"\n",
    "symbol\tcount\n#\t4 000\n\",\"\t3 000\n \t1 000\n",
    "a,b,c\n4,3,1\n",
    "Kapitel 3\nsymbol weight\na 4\nb 3\nc 1\n",
    "   4 a\n   3  \n   1 b\n",
    "symbol,a,b,c\nprobability,0.5,0.375,0.125\n",
    "x 1 2 3\np 0.5 0.375 0.125\n",
    "Zeichen;a;b;c\nAnzahl;4;3;1\n",
    "| symbol | a | b | c |\n|---|---|---|---|\n| length | 1 | 2 | 2 |\n| count | 4 | 3 | 1 |\n",
    "name,country,charCount\na,44,4\nb,49,3\nc,33,1\n",
    "      4  \n      3 #\n      1 7\n",
    "a\t4.000\nb\t3.000\nc\t1.000\n",
    "# 2024\na,4\nb,3\nc,1\n",
    "a=0x40,b=0x30,c=16",
    ",0\n0,4\n1,3\n2,1\n",
    "0,4\n1,3\n2,1\n",
    "symbol,length,cumulative count,probability\na,1,4,.5\nb,2,7,.375\nc,2,8,.125\n",
    "symbol,count,probability\na,4,.5\nb,3,.375\nc,1,.125\n",
    "symbol,count\n2,1\n0,4\n1,3\n",
    "1 0.5\n2 0.375\n3 0.125\n",
    "```csv\na,4\n\"\n\",3\nc,1\n```\n",
    "array([4, 3, 1], dtype=int64)",
    "      4 a\n      3 b\n      1 c\n",
    "| symbol | p |\n|---|---|\n| a | .5 |\n| b | .375 |\n| c | .125 |\n",
    "p = [4, 3,\n  1];",
    "{\n  \"a\": 4,\n  \",\": 3,\n  \":\": 1\n}",
    "Counter({'a': 4, ';': 3, ' ': 1})",
    "// exported 2017-04-19\n{\"a\": 4, \"b\": 3, \"c\": 1}",
    "/* counts,\n 2017 */ {\n  // 3 letters\n  \"a\": 4, // most\n  \"// \": 3,\n  \"# \": 1\n} // end\n# done\n",
    "Letter counts\n```json\n[4, 3, 1]\n```\n",
    "a    4\nb    3\nc    1\ndtype: int64\n",
    "0    0.500\n1    0.375\n2    0.125\ndtype: float64",
    "letter\n     4\n#    3\n,    1\nName: count, dtype: int64\n",
    "symbol,length,charcount\na,1,4\nb,2,3\nc,2,1\n",
    "symbol,length,probab.\na,1,4\nb,2,3\nc,2,1\n",
];

#[test]
fn every_form_gives_the_same_proportions() {
    for form in FORMS {
        let weights = parse_weights(form, false, &mut Vec::new())
            .unwrap_or_else(|error| panic!("{form}: {error}"));
        let unit = weights.values.last().unwrap();
        let expected: Vec<BigUint> = [4_u8, 3, 1].iter().map(|&part| unit * part).collect();
        assert_eq!(weights.values, expected, "{form}");
    }
}

#[test]
fn names_may_be_any_text() {
    let names = |text| parse_weights(text, false, &mut Vec::new()).unwrap().names;
    assert_eq!(names("#,4\n\"\"\"\",3\n ,2\n*/,1\n"), ["#", "\"", " ", "*/"]);
    assert_eq!(names("\"a\nb\",4\n\"\n\",3\n"), ["a\nb", "\n"]);
    assert_eq!(names("      4  \n      3 \"\n      2 \n      1 ,\n"), [" ", "\"", "\n", ","]);
    assert_eq!(names("4 a\n3 b\n"), ["a", "b"]);
}

#[test]
fn numbers_for_names_are_the_symbols_themselves() {
    let lengths = |text| parse_lengths(text, false, &mut Vec::new()).unwrap();
    assert_eq!(lengths("[2, 0,\n 1, 2]").values, [2, 0, 1, 2]);
    let table = lengths("byte,count,length\n0x3,9,1\n1,4,2\n4,4,3\n");
    assert_eq!((table.names.len(), table.values), (0, vec![0, 2, 0, 1, 3]));
    for (text, names) in [("1=4,2=3", ["1", "2"]), ("00=4,11=3", ["00", "11"])] {
        assert_eq!(parse_weights(text, true, &mut Vec::new()).unwrap().names, names);
    }
}

#[test]
fn doubtful_weights_are_refused() {
    for (text, cause) in [
        ("1,-2,3", "line 1, column 3: the weight `-2` is negative"),
        ("Exercise 5.3\na 0.5\nb 0.25\nc 0.25", "line 1, column 1: `Exercise 5.3` may be a title"),
        ("# 2024\na 4\nb 2\nc 1", "line 1, column 1: `# 2024` may be a title"),
        ("Table 2\na 50\nb 48", "line 1, column 1: `Table 2` may be a title"),
        ("symbol,2020\na,4\nb,2\nc,1", "line 1, column 1: `symbol,2020` may be a title"),
        ("name,country,n\na,44,4\nb,49,2\nc,33,1", "hold numbers: `country`, `n`"),
        ("letter\tcount\ne\t21.912\nt\t16.587\nq\t205", "may have decimals or thousands"),
        ("0,4, 0,2, 0,4", "may part two weights or stand inside one"),
        ("1,000,2,500", "may part two weights or stand inside one"),
        ("0    4\n1    3\n    ..\n99    1\nLength: 100, dtype: int64", "are left out"),
        ("1,,3", "the weight is missing"),
        ("1,3,x", "line 1, column 5"),
        ("1 000\n2 000\n3 500\n", "may group thousands"),
        ("name,count\nalpha,\nbeta,3\ngamma,1\n", "line 2, column 1"),
        ("a,about 4\nb,3\nc,1\n", "line 1, column 3"),
        ("''", "this line has no weight"),
        ("1/0,1", "divides by zero"),
        ("1e999999,1", "is no number"),
        ("1,5\n2,25\n", "may mark decimals"),
        ("a;1,234\nb;567\n", "may have decimals or thousands"),
        ("a;1.234\nb;567\n", "may have decimals or thousands"),
        ("O.5\n0.5\n", "line 1, column 1"),
        ("a,n/a\nb,3\nc,1\n", "line 1, column 3"),
        ("a,\nb,3\nc,1\n", "line 1, column 1"),
        ("a,4\nb,3\nTotal,7\n", "the sum of the others"),
        ("a,4\na,3\n", "stands twice"),
        ("5 6 7\n8 9 1\n", "several columns"),
        ("[0.1 0.2 ... 0.1]", "`...`"),
    ] {
        let found = parse_weights(text, false, &mut Vec::new()).map_err(|error| error.to_string());
        assert!(found.as_ref().is_err_and(|error| error.contains(cause)), "{text}: {found:?}");
    }
}

#[test]
fn a_row_that_may_be_no_symbol_is_pointed_out() {
    for (text, note) in [
        ("letter,count\na,4\nb,2\nc,1\nAll,7", Some("line 5, column 1: `All` is taken")),
        ("Sonne;4\nRegen;2\nSchnee;1\nGesamt;7", Some("line 4, column 1: `Gesamt` is taken")),
        ("4\n2\n1\n7", Some("line 4, column 1: `7` is taken")),
        ("Übung 3\na 4\nb 2\nc 1", Some("line 1, column 1: `Übung` is taken")),
        ("a,four\nb,2\nc,1", Some("line 1, column 1: `a,four` is skipped")),
        ("0,5,0,25,0,25", Some("`0,5` is taken as two weights")),
        ("n = 3\na = 4\nb = 2\nc = 1", Some("line 1, column 1: `n` is taken")),
        ("{'a': 4, 'b': 2, 'All': 6}", Some("`All` is taken")),
        ("10,20, 30,40", Some("`10,20` is taken as two weights")),
        ("10,05,2", Some("`10,05` is taken as two weights")),
        ("a 1.125\nb 2\nc 1", Some("`1.125` is taken as a decimal")),
        ("a 4\n# 3\nb 1", Some("`#` is taken as a symbol")),
        ("10,05,20", None),
        ("a 5\nb 2\nc 1\nd 1\nr 2", None),
        ("a 1\nb 1\nc 2", None),
        ("rain .25\nsnow .25\nsun .5", None),
        ("sun 2\nrain 1\nsnow 1", None),
        ("space 18\ne 10\nt 7\nEOF 1", None),
    ] {
        let mut notes = Vec::new();
        parse_weights(text, false, &mut notes).unwrap();
        assert_eq!(notes.len(), note.iter().len(), "{text}: {notes:?}");
        assert!(note.is_none_or(|note| notes[0].contains(note)), "{text}: {notes:?}");
    }
}
