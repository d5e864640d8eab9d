//! `--resume`.

use super::{Folder, assert_near};

const RUN: &str =
    r#"--form p2 --shape 2,1 --random 1 --set c=-1 --watch t "U'' = cU^3 + cos(t) AU; X = U^3""#;

#[test]
fn a_run_goes_on_from_the_last_row() {
    let folder = Folder::new("resumed");
    for run in [RUN, r#"--form pauli --random 1 --integrals --degree 2 "dψ/dz = i[H, ψ]""#] {
        let first = folder.solve(&format!("--to 1 {run}")).output;
        folder.write("a.csv", &first);
        let [second, whole] = ["--resume a.csv --from 7", ""]
            .map(|flags| folder.solve(&format!("{flags} --to 2 {run}")));
        assert_eq!(second.output.lines().nth(1), first.lines().last(), "{}", second.errors);
        for name in first.lines().next().unwrap().split(',') {
            assert_near(second.last(name), whole.last(name), 1e-8);
        }
    }
}

#[test]
fn a_file_is_read_as_it_was_left() {
    let folder = Folder::new("left");
    let rows = folder.solve(&format!("--to 1 --points 3 {RUN}")).output;
    let resume = |contents: &[u8]| {
        folder.write("a.csv", contents);
        folder.solve(&format!("--resume a.csv --to 2 {RUN}"))
    };
    let expected = resume(rows.as_bytes()).output;
    let indexed: String =
        rows.lines().map(|line| format!("0,\"{}\"\n", line.replace(',', "\",\""))).collect();
    for contents in [
        format!("\u{feff}{}\r\n", rows.replace('\n', "\r\n")).into_bytes(),
        rows.replace(',', ";").replace('.', ",").into(),
        format!("\u{feff}{rows}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        format!("note: a, b\n{rows}{rows}cost: 9 steps, 2 s\n").into(),
        format!("{rows}{}\n", rows.lines().next().unwrap()).into(),
        indexed.into(),
    ] {
        let found = resume(&contents);
        assert_eq!(found.output, expected, "{}", found.errors);
    }
    for lost in [1, 2, 40] {
        let cut = resume(&rows.as_bytes()[..rows.len() - lost]);
        assert!(cut.column("t")[0] == 0.5 && cut.errors.contains("the last whole one"));
    }
    for (contents, cause) in [
        (String::new(), "no output of `vecparam solve`"),
        (rows.lines().next().unwrap().to_owned() + "\n", "no whole row"),
        (rows.replace("dU_", "dV_"), "`dV_r` is no unknown"),
        (rows.replace("dU_rt", "k"), "no columns for `dU_rt`"),
        (rows.replacen("U_r_0_0_0", "k", 1), "some columns of `U_r` are missing"),
        (rows.replacen("U_r_1_0_1", "k", 1), "uneven"),
        (rows.replacen("t,", "s,", 1), "no column `t`"),
        (rows.replace("\n1.0,", "\nNaN,"), "line 4: `t` is `NaN`"),
    ] {
        resume(contents.as_bytes()).is_refused(cause);
    }
    folder.write("a.csv", &rows);
    folder
        .solve(&format!("--resume a.csv --save-values a.csv --to 2 {RUN}"))
        .is_refused("would replace");
}
