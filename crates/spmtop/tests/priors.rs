//! Prior files as people save them.

mod common;

use common::Folder;

const BOUNDS: &str = "bounds --prior prior.csv --p 0.1";

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    format!("\u{feff}{text}").encode_utf16().flat_map(bytes).collect()
}

#[test]
fn every_form_gives_the_same_prior() {
    let folder = Folder::new();
    let texts = [
        "4\n2\n1\n1\n",
        "0.5\n0.25\n0.125\n0.125",
        "50%\n25%\n12.5%\n12.5%\n",
        "4\n2\n0\n1\n1\n",
        "\u{feff}weight\r\n4\r\n\r\n2\r\n1\r\n1\r\n\r\n",
        "label,weight\na,4\nb,2\n,\nc,1\nd,1\n",
        "a,4\rb,2\rc,1\rd,1\r",
        "1,4\n2,2\n3,1\n4,1\n",
        "count,word\n4,a\n2,b\n1,c\n1,d\n",
        "Letter counts, 2024\nletter,count\n\"a, b\",4\nb,2\nc,1\nd,1\n",
        "# made by count.py\né\t4\nü\t2\nñ\t1\n中\t1\n",
        "Zeichen;Gewicht\nä;0,5\nö;0,25\nü;0,125\nß;0,125\n",
        "a 4\nb 2\nc 1\nd 1\n",
        "4,2,1,1\n",
        "   5.0000000e-01   2.5000000e-01   1.2500000e-01   1.2500000e-01\n",
        "w = [4 2 1 1];\n",
        "0,5;0,25;0,125;0,125\n",
        ",word,count,remark\n0,a,4,common\n1,b,2,\n2,c,1,\n3,d,1,\n",
        "Var1,Var2\na,4\nb,2\nc,1\nd,1\n",
    ];
    let mut files: Vec<Vec<u8>> = texts.map(Vec::from).into();
    files.push(utf16(texts[11], u16::to_le_bytes));
    files.push(utf16(texts[10], u16::to_be_bytes));
    files.push(b"caf\xe9,4\nth\xe9,2\neau,1\nvin,1\n".into());

    folder.write("prior.csv", texts[0]);
    let clean = folder.row(BOUNDS);
    assert_eq!(clean.number("k"), 1.75);
    for file in files {
        folder.write("prior.csv", &file);
        assert_eq!(folder.row(BOUNDS), clean, "{}", String::from_utf8_lossy(&file));
    }
}

#[test]
fn a_message_of_weight_zero_is_never_sent() {
    let folder = Folder::new();
    let run = |weights| {
        folder.write("prior.csv", weights);
        folder.row("simulate --prior prior.csv --p 0.1 --trials 500")
    };
    assert_eq!(run("0\n3\n0\n2\n1\n"), run("3\n2\n1\n"));
}

#[test]
fn a_fault_is_named_with_its_file_and_line() {
    let folder = Folder::new();
    for (file, line, cause) in [
        ("1\n-2\n3\n", 2, "negative"),
        ("a,1\n\nb,NaN\n", 3, "NaN"),
        ("NaN\n1\n2\n", 1, "NaN"),
        ("1\ninf\n", 2, "finite"),
        ("a,1\nb,x\nc,3\n", 2, "not a number"),
        ("a,1\nb,\nc,3\n", 2, "missing"),
        ("a,1\nb,2,3\nc,3\n", 2, "too many"),
        ("weight\n5\n", 2, "two"),
        ("0\n7\n0\n", 3, "two"),
        ("", 1, "two"),
        ("0,5\n0,25\n0,25\n", 1, "ambiguous"),
        ("a\t1,234\nb\t2\n", 1, "ambiguous"),
        ("Word counts, 2024\na,1\nb,2\n", 1, "ambiguous"),
        ("a,about 5\nb,2\nc,1\n", 1, "not a number"),
        ("label,weight\na,five\nb,2\nc,1\n", 2, "not a number"),
        ("4,,2,1\n", 1, "missing"),
        ("a;1,5\nb;2.5\n", 2, "decimal mark"),
        ("a,1\nb,2\na,3\n", 3, "line 1"),
        ("a,1\nb,2\nTotal,3\n", 3, "sum"),
    ] {
        folder.write("prior.csv", file);
        folder.refuses(BOUNDS, &[&format!("prior.csv, line {line}:"), cause]);
    }
    folder.write("prior.csv", b"PK\x03\x04\x14\0\0\0\x08\0");
    folder.refuses(BOUNDS, &["prior.csv", "not a text file"]);
}
