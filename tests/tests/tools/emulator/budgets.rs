//! The benchmark's scenes against their record, and against the limits that the manual states.

use super::emulator;
use rastrum::Scene;
use rastrum::firmware::Cpu;
use rastrum_tests::benchmark::{
    Figures, PerCpu, ROOMY_BYTES, Record, SceneRecord, TARGETS, TIGHT_BYTES, measure_in, survey,
};
use rastrum_tests::checkout::bench_folder;
use rastrum_tests::desk;
use std::collections::BTreeMap;
use std::io::{Write, stderr};
use std::sync::LazyLock;

/// Measured once for all the tests. Each of its frames equals the host's.
static SCENES: LazyLock<BTreeMap<String, SceneRecord>> =
    LazyLock::new(|| survey(&PerCpu::in_parallel(|cpu| Ok(emulator(cpu))).unwrap()).unwrap());

fn runs<'a>(
    scenes: impl IntoIterator<Item = (&'a String, &'a SceneRecord)>,
) -> BTreeMap<String, Figures> {
    let mut runs = BTreeMap::new();
    for (name, scene) in scenes {
        for (kib, run) in [(64, Some(scene.in_64_kib)), (24, scene.in_24_kib)] {
            for cpu in Cpu::ALL {
                runs.extend(run.map(|run| (format!("{name} on {cpu} in {kib} KiB"), run[cpu])));
            }
        }
    }
    runs
}

/// Says how `case` fails, if `count` is over `limit` times `base`.
fn excess(case: &str, count: Figures, base: Figures, limit: f64) -> Option<String> {
    let (count, base) = (count.instructions, base.instructions);
    let ratio = count as f64 / base as f64;
    (ratio > limit).then(|| format!("{case}: {count} is {ratio:.3} times {base}, over {limit}"))
}

fn assert_none(faults: impl IntoIterator<Item = String>) {
    let faults = Vec::from_iter(faults);
    assert!(faults.is_empty(), "\n{}", faults.join("\n"));
}

#[test]
fn no_scene_is_over_3_percent_dearer_than_its_record() {
    let record = Record::load().unwrap();
    if let Some(warning) = record.compiler_warning(&emulator(Cpu::M0Plus).firmware.compiler) {
        // Unlike `eprintln`, this shows even if the test passes.
        writeln!(stderr(), "{warning}").unwrap();
    }
    let (measured, recorded) = (runs(&*SCENES), runs(&record.scenes));
    assert_eq!(
        Vec::from_iter(measured.keys()),
        Vec::from_iter(recorded.keys()),
        "the scenes are not those of `cargo benchmark --record`"
    );
    let check = |(case, &now): (&String, _)| excess(case, now, recorded[case], 1.03);
    assert_none(measured.iter().filter_map(check));
}

#[test]
fn every_target_is_met() {
    assert_none(TARGETS.iter().flat_map(|(name, targets)| {
        Cpu::ALL.into_iter().filter_map(move |cpu| {
            let count = SCENES[*name].in_64_kib[cpu].instructions;
            (count as f64 > 1e6 * targets[cpu]).then(|| format!("{name} on {cpu}: {count}"))
        })
    }));
}

#[test]
fn the_baked_box_takes_at_most_3_million_instructions() {
    let count = SCENES["cornell"].in_64_kib[Cpu::M0Plus].instructions;
    assert!(count <= 3_000_000, "{count}");
}

#[test]
fn in_24_kib_a_scene_costs_at_most_half_as_much_again() {
    assert_none(TARGETS.iter().flat_map(|(name, _)| {
        let scene = &SCENES[*name];
        let tight = scene.in_24_kib.expect(name);
        Cpu::ALL.into_iter().filter_map(move |cpu| {
            assert!(tight[cpu].ram_bytes <= 24 << 10, "{name}: {tight:?}");
            excess(
                &format!("{name} on {cpu}"),
                tight[cpu],
                scene.in_64_kib[cpu],
                1.5,
            )
        })
    }));
}

#[test]
fn the_stack_stays_under_3_kib_without_shadows() {
    let has_shadows = |name: &str| name.contains("shadow");
    let deep = runs(SCENES.iter().filter(|(name, _)| !has_shadows(name)))
        .into_iter()
        .filter(|(_, run)| run.stack_bytes >= 3 << 10);
    assert_none(deep.map(|(case, run)| format!("{case}: {} bytes", run.stack_bytes)));
}

#[test]
fn every_scene_stays_within_its_ram_stack_included() {
    let all = runs(&*SCENES).into_iter();
    let large = all.filter(|(case, run)| {
        run.ram_bytes as usize
            > if case.ends_with("64 KiB") {
                ROOMY_BYTES
            } else {
                TIGHT_BYTES
            }
    });
    assert_none(large.map(|(case, run)| format!("{case}: {} bytes", run.ram_bytes)));
}

/// How `grown`, which is ten times the scene `name` in some way, costs over ten times as much.
fn excess_growth(name: &str, grown: &Scene) -> Vec<String> {
    let pack = grown.pack();
    let runs = PerCpu::in_parallel(|cpu| measure_in(&emulator(cpu), pack, ROOMY_BYTES)).unwrap();
    let check = |cpu| {
        let run: Figures = runs[cpu];
        assert!(run.ram_bytes as usize <= ROOMY_BYTES, "{name}: {run:?}");
        excess(
            &format!("{name} on {cpu}"),
            run,
            SCENES[name].in_64_kib[cpu],
            10.0,
        )
    };
    Cpu::ALL.into_iter().filter_map(check).collect()
}

#[test]
fn ten_times_the_triangles_cost_at_most_ten_times_as_much() {
    let desk = desk!();
    std::fs::copy(bench_folder().join("checker.png"), desk.path("checker.png")).unwrap();
    let tori = ["torus-gouraud", "torus-textured", "torus-wire"];
    assert_none(tori.into_iter().flat_map(|name| {
        let file = format!("{name}.scene");
        let script = std::fs::read_to_string(bench_folder().join(&file)).unwrap();
        desk.write(&file, script.replace("(48, 24)", "(160, 72)"));
        let grown = Scene::load(&desk.path(&file), None).unwrap();
        assert_eq!(
            grown.pack().triangle_count() as u64,
            10 * SCENES[name].triangles
        );
        excess_growth(name, &grown)
    }));
}

#[test]
fn ten_times_the_pixels_cost_at_most_ten_times_as_much() {
    // The least size of the same shape with ten times the pixels of 320x240.
    let size = Some((1012, 759));
    assert_none(TARGETS.iter().flat_map(|(name, _)| {
        let path = bench_folder().join(format!("{name}.scene"));
        excess_growth(name, &Scene::load(&path, size).unwrap())
    }));
}

#[test]
fn the_torus_takes_at_most_12_bytes_a_triangle() {
    let desk = desk!();
    desk.write("torus.rpak", super::torus().bytes());
    let report = desk.json("check torus.rpak");
    let bytes = report["flash"]["meshes"].as_u64().unwrap();
    assert_eq!(report["triangles"], 2304);
    assert!(bytes <= 12 * 2304, "{bytes} bytes");
}
