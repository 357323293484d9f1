//! A form that is not read is named, with what to save instead.

use crate::check::{WEIGHTS, read, reads, refuses};

fn names(form: &str, texts: &[&str]) {
    for text in texts {
        let message = read(text).map(|file| file.to_string()).unwrap_err().to_string();
        assert!(message.contains(form) && message.contains("; save "), "{text}\n{message}");
        assert!(!message.contains("weight"), "{text}\n{message}");
    }
}

#[test]
fn what_python_prints() {
    let long: Vec<String> = (0..20_000).map(|index| format!("'m{index}': 5")).collect();
    names(
        "dict or Counter as Python prints it",
        &[
            "{'x': 700, 'y': 260, 'z': 40}\n",
            "{'x': 700,\n 'y': 260,\n 'z': 40}\n",
            "{\n    'x': 700,\n    'y': 260,\n}\n",
            "{0: 700, 1: 260, 2: 40}\n",
            "{0: 0.7,\n 1: 0.26,\n 2: 0.04}\n",
            "Counter({'x': 700, 'y': 260, 'z': 40})\n",
            "Counter({5: 700,\n         9: 260,\n         2: 40})\n",
            "# counts\nprior = {\"x\": 700, \"y\": 260}\n",
            "defaultdict(<class 'int'>, {'x': 700, 'y': 260})\n",
            "[{'word': 'x', 'n': 700}, {'word': 'y', 'n': 260}]\n",
            &format!("Counter({{{}}})", long.join(", ")),
        ],
    );
    names(
        "list of tuples or objects as Python prints it",
        &[
            "[('x', 700), ('y', 260), ('z', 40)]\n",
            "[('x', 700),\n ('y', 260),\n ('z', 40)]\n",
            "[(5, 700), (9, 260), (2, 40)]\n",
            "[['x', 700], ['y', 260]]\n",
            "OrderedDict([('x', 700), ('y', 260)])\n",
            "dict_items([('x', 700), ('y', 260)])\n",
            "[np.float64(0.7), np.float64(0.26), np.float64(0.04)]\n",
        ],
    );
}

#[test]
fn json_with_comments_and_markup() {
    names(
        "JSON with comments",
        &[
            "// a remark\n{\"x\": 700, \"y\": 260}\n",
            "```json\n{\"x\": 700, \"y\": 260}\n```\n",
            "# a remark\n{\"x\": 700, \"y\": 260}\n",
            "/*\n * a remark\n */\n{\n\"x\": 700,\n\"y\": 260\n}\n",
            "{\n  // common\n  \"x\": 700,\n  \"y\": 260\n}\n",
            "{\n  \"x\": 700, // common\n  \"y\": 260 /* rare */\n}\n",
            "{\"x\": 700, \"y\": 260} // a remark\n",
            "[700, 260, 40] // a remark\n",
        ],
    );
    names("HTML or XML", &["<table>\n<tr><td>x</td><td>700</td></tr>\n</table>\n"]);
    names("LaTeX", &["\\begin{tabular}{lr}\nx & 700 \\\\\ny & 260 \\\\\n\\end{tabular}\n"]);
}

#[test]
fn logarithms() {
    names(
        "logarithms",
        &[
            "x -0.154902\ny -0.585027\nz -1.397940\n",
            "id,log_prob\n1,-0.36\n2,-1.35\n3,-3.22\n",
            "0\n−4.3\n-inf\n",
            "[-0.51, -1.94, -4.64]",
            "{\"x\": -0.51, \"y\": -1.94}",
        ],
    );
}

#[test]
fn a_fault_of_a_form_that_is_read_keeps_its_line() {
    refuses(&[
        ("0\n-7\n3\n-2\n", 2, "not negative, not -7"),
        ("{\"id\": \"x\", \"n\": NaN}\n{\"id\": \"y\", \"n\": 260}\n", 1, "NaN"),
        ("0\n-7\n", 2, "not negative, not -7"),
        ("<table> 700\n</table> NA\n<p> 40\n", 2, "NA"),
        ("{ 700\n: NA\n} 40\n", 2, "NA"),
        ("{\"http://x\": 700,\n\"http://y\": null}", 2, "null"),
    ]);
    reads(&WEIGHTS, &["[(,700\n//,260\n)],40\n"]);
}
