use super::gf;
use crate::algebra::Symbol;
use crate::input::matrix::parse_matrix;
use crate::input::read_matrix;
use crate::input::text::decode;

const ROWS: [[Symbol; 5]; 3] = [[1, 0, 0, 1, 1], [0, 1, 0, 1, 0], [0, 0, 1, 0, 1]];

pub(super) const FORMS: &[&str] = &[
    "10011\n01010\n00101",
    "# checks\n\n100 | 11\n010 | 10  # second\n\n001 | 01\n",
    "H = 1 0 0 1 1\n    0 1 0 1 0\n    0 0 1 0 1\n",
    "H =,1,0,0,1,1\n,0,1,0,1,0\n,0,0,1,0,1\n",
    "check H          10011\n                 01010\n                 00101\n",
    "a0,a1,a2,a3,a4\n1,0,0,1,1\n0,1,0,1,0\n0,0,1,0,1\n",
    "3 5\n1 0 0 1 1\n0 1 0 1 0\n0 0 1 0 1\n",
    "1,0,0,1,1\r0,1,0,1,0\r0,0,1,0,1\r",
    "\u{FEFF}sep=;\r\nCode 5 of 2020;;;;\r\n1,0;0,0;0,0;1,0;1,0\r\n;;;;\r\n0;1;0;1;0\r\n0;0;1;0;1\r\n",
    "\"b0\",\"b1\",\"b2\",\"b3\",\"b4\"\n\"1\",\"0\",\"0\",\"1\",\"1\"\n0,1,0,1,0\n0,0,1,0,1\n",
    ",0,1,2,3,4\n0,1,0,0,1,1\n1,0,1,0,1,0\n2,0,0,1,0,1\n",
    "0,1,2,3,4\n1,0,0,1,1\n0,1,0,1,0\n0,0,1,0,1\n",
    "   0  1  2  3  4\n0  1  0  0  1  1\n1  0  1  0  1  0\n2  0  0  1  0  1\n",
    "row\tp\tq\tr\ts\tt\n1\t1\t0\t0\t1\t1\n2\t0\t1\t0\t1\t0\n3\t0\t0\t1\t0\t1\n",
    ",,\n,s0,1,0,0,1,1,\n,s1,0,1,0,1,0,\n,s2,0,0,1,0,1,\n",
    "| p | q | r | s | t |\n|---|---|---|---|---|\n| 1 | 0 | 0 | 1 | 1 |\n| 0 | 1 | 0 | 1 | 0 |\n| 0 | 0 | 1 | 0 | 1 |",
    "     [,1] [,2] [,3] [,4] [,5]\n[1,]    1    0    0    1    1\n[2,]    0    1    0    1    0\n[3,]    0    0    1    0    1",
    "3×5 Matrix{Int64}:\n 1  0  0  1  1\n 0  1  0  1  0\n 0  0  1  0  1\n",
    "gap> Display(H);\n 1 . . 1 1\n . 1 . 1 .\n . . 1 . 1\ngap> ",
    "⎡1  0  0  1  1⎤\n⎢             ⎥\n⎢0  1  0  1  0⎥\n⎢             ⎥\n⎣0  0  1  0  1⎦",
    "```text\n1E+00,0E+00,0,1,1\n0,1,0,1,0\n0,0,1,0,1\n```\n",
    "[ [ Z(2)^0, 0*Z(2), 0*Z(2),\n Z(2)^0, Z(2)^0 ], \n [ 0*Z(2), Z(2)^0, 0*Z(2), Z(2)^0, 0*Z(2) ],\n [ 0*Z(2), 0*Z(2), Z(2)^0, 0*Z(2), Z(2)^0 ] ]",
    "H := [[1,0,0,1,1],[0,1,0,1,0],[0,0,1,0,1]] * Z(2);;",
    "[5, 3, 2] Linear Code over GF(2)\nGenerator matrix:\n[1 0 0\n    1 1]\n[0 1 0\n    1 0]\n[0 0 1\n    0 1]\n",
    "[1 0 0|1 1]\n[-----+---]\n[0 1 0|1 0]\n[0 0 1|0 1]",
    "H = matrix(GF(2), [(1,0,0,1,1), (0,1,0,1,0), (0,0,1,0,1)])",
    "GF([[1, 0, 0, 1, 1],\n    [0, 1, 0, 1, 0],\n    [0, 0, 1, 0, 1]], order=2)",
    "[[1. 0. 0.\n  1. 1.]\n [0. 1. 0.\n  1. 0.]\n [0. 0. 1.\n  0. 1.]]",
    "import numpy as np\nH = np.array([[ True, False, False, True, True], # one\n [0, 1, 0,\n 1, 0], [0, 0, 1, 0, 1],\n], dtype=np.uint8)",
    "1.000e+00 0.000e+00 -0.000e+00 1.000e+00 1.000e+00\n0 1 0 1 0\n0 0 1 0 1",
    "{\"check\": [\"10011\", \"01010\",\n \"00101\"]}",
    "int h[3][5] = { /* rows */\n {1,0,0,1,1},\n {0,1,0,1,0},\n {0,0,1,0,1}};",
    "%{\nH = [1 1]\n%}\nH = [1 0 0 ...\n 1 1; 0,1,0,1,0 % two\n 0 0 1 0 1];",
    "H =\n\n  Columns 1 through 4\n\n 1 0 0 1\n 0 1 0 1\n 0 0 1 0\n\n  Column 5\n\n 1\n 0\n 1\n\n>> ",
    " Columns 1 through 3:\n 1 0 0\n 0 1 0\n 0 0 1\n Columns 4 and 5:\n 1 1\n 1 0\n 0 1\n",
    "\\[ H = \\left[\\begin{array}{@{}ccc|cc@{}}\n1&0&0&1&1\\\\ \\hline\n0&1&0&1&0\\\\[2pt]0&0&1&0&1\\\\\n\\end{array}\\right]. \\]",
    "\\begin{equation}\nG = \\begin{pmatrix} 1&0&0&1&1\\\\0&1&0&1&0\\\\0&0&1&0&1 \\end{pmatrix}\n\\end{equation}",
    "module m;\nassign s[1] = ^(w & 5'b01010);\nassign s[0] = ^(w & 5'h19); // low\nassign s[2] = ^(5'd20 & w);\nendmodule",
    "5 3\n2 3\n1 1 1 2 2\n3 2 2\n1 0\n2 0\n3 0\n1 2\n1 3\n1 4 5\n2 4 0\n3 5 0\n",
    "5 3\n2 3\n1 1 1 2 2\n3 2 2\n1\n2\n3\n1 2\n1 3\n1 4 5\n2 4\n3 5\n",
];

fn rows(bytes: impl Into<Vec<u8>>, q: usize) -> Result<Vec<Vec<Symbol>>, String> {
    let matrix =
        decode(bytes.into()).and_then(|text| parse_matrix(text, &gf(q), false, &mut Vec::new()));
    matrix.map(|m| m.rows().map(<[Symbol]>::to_vec).collect()).map_err(|error| error.to_string())
}

#[test]
fn every_form_gives_the_same_matrix_in_every_encoding() {
    for form in FORMS {
        let windows = format!("\u{FEFF}{}", form.replace("\r\n", "\n").replace('\n', "\r\n"));
        let little: Vec<u8> = windows.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let big: Vec<u8> = windows.encode_utf16().flat_map(u16::to_be_bytes).collect();
        for bytes in [form.as_bytes(), windows.as_bytes(), &little, &big] {
            assert_eq!(rows(bytes, 2), Ok(ROWS.map(Vec::from).into()), "{form}");
        }
    }
    assert_eq!(rows(*b"Pr\xFCfmatrix\n1;0\n1;1\n", 2), Ok(vec![vec![1, 0], vec![1, 1]]));
}

#[test]
fn typed_rows_need_no_file() {
    let typed_matrix = |text| read_matrix(text, "check H", &gf(2), &mut Vec::new());
    for typed in [
        "10011;01010;00101",
        "H = 10011;01010;00101",
        "code  linear, n = 5, k = 2, over GF(2)\ngenerator G  11010\n             10101\ncheck H      10011\n             01010\n             00101\nstandard form  10101",
        "[1 0 0 1 1; 0 1 0 1 0; 0 0 1 0 1]",
        "1,0,0,1,1; 0,1,0,1,0; 0,0,1,0,1;",
    ] {
        assert!(typed_matrix(typed).unwrap().rows().eq(ROWS.iter().map(|row| &row[..])));
    }
    assert!(typed_matrix("7,4.csv").unwrap_err().to_string().starts_with("cannot read"));
}

#[test]
fn entries_of_larger_fields_keep_their_meaning() {
    let cases: &[(usize, &str, &[Symbol])] = &[
        (3, "1 -1 2\n0 0 1", &[1, 2, 2]),
        (5, "[ [ Z(5), Z(5)^2, Z(5)^3, 0*Z(5) ] ]", &[2, 4, 3, 0]),
        (4, "[    1     a a + 1]\n[0 0 1]", &[1, 2, 3]),
        (4, "1 0 x x+1\n0 1 1 1", &[1, 0, 2, 3]),
        (4, "a,b,c\n1,0,2\n0,1,1", &[1, 0, 2]),
        (4, "x1 1 0 2\nx2 0 1 1", &[1, 0, 2]),
        (4, "1 a a2\n0 1 1", &[1, 2, 3]),
        (4, "1 β β²\n0 1 1", &[1, 2, 3]),
        (4, "β 1 α\n0 1 1", &[3, 1, 2]),
        (4, "b 1 a\n0 1 1", &[3, 1, 2]),
        (4, "1 ω ω\u{304}\n0 1 1", &[1, 2, 3]),
        (4, "3 2 4\n2 2\n1 2 1\n2 2\n1 2 0 0\n1 3 2 1\n2 1 0 0\n1 2 2 3\n2 1 3 1", &[2, 3, 0]),
        (8, "a0,a1,a2\n1,a3,a6\n1,1,1", &[1, 3, 5]),
        (4, "[ [ Z(2)^0, Z(2^2), Z(2^2)^2 ] ]", &[1, 2, 3]),
        (8, "[ 1 $.1^3 $.1]\n[0 0 1]", &[1, 3, 2]),
        (8, "[z3^2 + z3   z3 + 1]\n[0 1]", &[6, 3]),
        (8, "\\begin{bmatrix} \\alpha^{3} & \\alpha & 1 \\end{bmatrix}", &[3, 2, 1]),
        (8, "z = Z(8)\n z^3 . 1\n 1 1 .", &[3, 0, 1]),
        (
            8,
            "GF(2^3) array. Primitive polynomial = D^3+D+1 (11 decimal)\nArray elements =\n1 2 4\n1 4 6",
            &[1, 2, 4],
        ),
        (2, "[4, 1] Linear Code over GF(2)\n[1 0\n    1 1]", &[1, 0, 1, 1]),
        (11, "1 2 3 4 5 6 7 8 9 10", &[1, 2, 3, 4, 5, 6, 7, 8, 9, 10]),
        (16, "[ [ Z(2^2), Z(2^4)^4 ] ]", &[6, 3]),
        (256, "GF([[ 29, 200,   1]], order=2^8)", &[29, 200, 1]),
        (256, ",0,1\n0,10,0x1D\n1,1.1e+01,3", &[10, 29]),
    ];
    for &(q, text, first) in cases {
        assert_eq!(rows(text, q).map(|rows| rows[0].clone()), Ok(first.to_vec()), "{text}");
    }
    // GAP's Z(9) is a root of x^2+2x+2, which the default field's `a` is not.
    let (z, field) = (rows("[[Z(3^2)]]", 9).unwrap()[0][0], gf(9));
    assert_eq!(field.sum([field.mul(z, z), field.mul(2, z), 2]), 0);
}

#[test]
fn whatever_has_two_readings_is_refused_with_its_place() {
    let cases = [
        (2, "[[1 0 ... 1]\n [0 1 ... 1]]", "line 1, column 7: entries are left out"),
        (2, "[[1 0 1]\n ...\n [0 1 1]]", "line 2, column 2: entries are left out"),
        (2, "1 0 . . . 1\n0 1 . . . 1", "line 1, column 5: entries are left out"),
        (2, "\\begin{pmatrix}1&\\cdots&0\\end{pmatrix}", "column 18: entries are left out"),
        (2, "1O011\n01010\n00101", "line 1, column 1: `1O011` may be a title or a row"),
        (2, "l 0 0 1\n0 1 0 1", "line 1, column 1"),
        (2, "1 0 1\n0 1", "line 2, column 1: this row has 2 entries"),
        (2, "1,,1\n1,,1", "line 1, column 3: the cell is empty"),
        (2, "1,1,\n,1,1", "line 2, column 1: the rows begin in different columns"),
        (2, "1 1   1\n1   1 1", "gaps seem to stand for zeros"),
        (2, "1,0,1\n#N/A,1,1\n0,1,1", "line 2, column 1"),
        (2, "G\n1 0 1\nH\n1 1 0\n", "line 3, column 1"),
        (2, "G = [1 0 1];\nH = [1 1 0];", "line 2, column 1: cannot tell"),
        (2, "H = [1 0 1; 0 1 1]';", "column 19: cannot tell"),
        (2, "np.array([[1, 0], [1, 1]]).T", "column 27: cannot tell"),
        (2, "H = transpose([[1, 0], [1, 1]])", "line 1"),
        (2, "matrix(GF(2), 2, 2, [1, 0, 1, 1])", "line 1"),
        (2, "H = [eye(2) [1; 1]]", "line 1"),
        (2, "[[1 0 1]\n [0 1 1]", "line 1, column 1: this bracket is never closed"),
        (2, "\\begin{pmatrix}1&0\\end{pmatrix}^T", "cannot tell what `^T`"),
        (2, "x x x 1\n0 1 1 0\n1 1 1 0", "line 1, column 1: `x x x 1` may be a title or a row"),
        (2, "NaN,NaN,NaN\n1,1,0\n0,1,1", "line 1, column 1"),
        (2, "p,q,r,s\n1,1,0,\n0,1,1,", "names 4 columns, but the rows fill 3"),
        (2, "   p  q  r\n0  1  1  0\n1  0  1  1", "entries or the numbers of the rows"),
        (5, "1 2 3 4 5\n1 1 1 1 1", "may be a row or the numbers of the columns"),
        (2, "G = 111\nH = 110\n011", "line 1, column 1"),
        (2, "p,q,r,Total\n1,0,0,1\n0,1,0,1", "a position or a sum"),
        (4, "t t+1 1\n1 1 0", "line 1, column 1: `t t+1 1` may be a title or a row"),
        (8, "1 α 1\n0 β 1\n1 1 1", "line 2, column 3"),
        (2, "3 2 4\n2 2\n1 2 1\n2 2", "over GF(4)"),
        (2, "110 011", "may be one row or several"),
        (2, "1 10 1\n11 0 1", "line 2, column 1: the digits of this row are grouped unlike"),
        (2, "1 0 2\n0 1 1", "line 1, column 5: 2 is not in GF(2)"),
        (2, "1 0.5\n0 1", "line 1, column 3"),
        (2, "d2,d1,d0\n1,1,0\n0,1,1", "numbered downwards"),
        (2, "GF([[1, 0]], order=3)", "over GF(3)"),
        (2, "[[Z(3)^0, 0*Z(3)]]", "over GF(3)"),
        (2, "Columns 1 through 2\n1 0\nColumns 5 through 6\n1 1", "begins with column 3"),
        (2, "s[0] = ^(w & 3'h3);\ns[2] = ^(w & 3'h5);", "found check 2 where check 1 is due"),
        (2, "s[0] = ^(w & 3'h3) ^ p;", "no plain parity check"),
        (2, "s[0] = ^(w & 3'h3);\ns[1] = ^w;", "line 2, column 1: this check has no mask"),
        (2, "3 2\n1 2\n1 1 1\n2 1\n1\n1\n2\n1 3\n2", "row 1 disagrees with the columns"),
        (2, "60000 30000\n1 1\n1 1 1", "past the limit"),
        (2, "PK\x03\x04\0\0", "not a text file"),
        (8, "0,1,2,3\n1,1,1,1", "may be a row or the numbers of the columns"),
        (9, "GF([[3, 7]], order=3^2)", "--field-poly x^2+2x+2"),
        (16, "%%MatrixMarket matrix coordinate\n2 2 2\n1 1 1\n2 2 1", "sparse form"),
        (256, "01 10\n02 20", "may be decimal or hexadecimal"),
        (256, "1a 10\n2a 20", "line 2, column 1"),
    ];
    for (q, text, cause) in cases {
        let found = rows(text, q);
        assert!(found.as_ref().is_err_and(|error| error.contains(cause)), "{text}: {found:?}");
    }
}
