//! What is no prior.

use crate::check::refuses;

#[test]
fn an_error_value_is_refused_on_any_line() {
    for value in ["NA", "#N/A", "#DIV/0!", "#WERT!", "#NAME?", "#NV", "Err:502", "NULL", "-", "1O"]
    {
        refuses(&[
            (&format!("{value}\n5\n3\n"), 1, value),
            (&format!("5\n{value}\n3\n"), 2, value),
            (&format!("5\n3\n{value}\n"), 3, value),
            (&format!("x,{value}\ny,5\nz,3\n"), 1, value),
            (&format!("x {value}\ny 5\nz 3\n"), 1, value),
            (&format!("id,n\n1,{value}\n2,{value}\n3,{value}\n"), 2, value),
            (&format!("1\t5\n2\t3\n3\t{value}\n"), 3, value),
            (&format!("5,{value},3\n"), 1, value),
        ]);
    }
}

#[test]
fn a_word_in_place_of_a_weight_is_refused() {
    refuses(&[
        ("about 0.5\n0.3\n0.2\n", 1, "not a number"),
        ("0.5\n0.3\nabout 0.2\n", 3, "not a number"),
        ("0.5 roughly\n0.3\n0.2\n", 1, "not a number"),
        ("x,about 5\ny,2\nz,1\n", 1, "not a number"),
        ("label,weight\nx,five\ny,2\nz,1\n", 2, "not a number"),
        ("x,1\ny,n\nz,3\nw,4\n", 2, "not a number"),
        ("x 1\ny some\nz 3\n", 2, "not a number"),
        ("1,five\n2,6\n3,4\n", 1, "not a number"),
        ("x,1\ny,2\nSource: a census\n", 3, "missing"),
        ("x,5 # idle\ny,2\nz,1\n", 1, "not a number"),
        ("1/2\n1/4\n1/4\n", 1, "not a number"),
        ("x,one\ny,two\n", 2, "not a number"),
        ("[0.1 0.2 ... 0.3 0.4]\n", 1, "not a number"),
        ("5\n---\n3\n", 2, "not a number"),
    ]);
}

#[test]
fn a_weight_must_be_there_and_in_range() {
    refuses(&[
        ("1\n-2\n3\n", 2, "negative"),
        ("x,1\n\ny,NaN\n", 3, "NaN"),
        ("NaN\n1\n2\n", 1, "NaN"),
        ("1\ninf\n", 2, "finite"),
        ("1\n1e999\n", 2, "finite"),
        ("x,1\ny,\nz,3\n", 2, "missing"),
        ("x 1\n404\nz 3\n", 2, "missing"),
        ("4,,2,1\n", 1, "missing"),
        ("x,y,z\n4,2,\n", 2, "missing"),
        ("x,1\ny,2,3\nz,3\n", 2, "too many"),
        ("weight\n5\n", 2, "two"),
        ("0\n7\n0\n", 3, "two"),
        ("", 1, "two"),
        ("label,weight\n", 1, "two"),
    ]);
}

#[test]
fn a_number_with_two_readings_is_refused() {
    refuses(&[
        ("0,5\n0,25\n0,25\n", 1, "ambiguous"),
        ("950\n1,200\n30,5\n", 2, "ambiguous"),
        ("x\t1,234\ny\t2\n", 1, "ambiguous"),
        ("x;1.234\ny;2\n", 1, "ambiguous"),
        ("x;1,5\ny;2.5\n", 2, "decimal mark"),
        ("5 9 2\n7 3 4\n", 1, "ambiguous"),
    ]);
}
