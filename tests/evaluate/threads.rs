//! Results do not depend on threads, and values outlive the threads that made them.

use std::thread;

use fastrand::Rng;
use rayon::ThreadPoolBuilder;
use riemann_theta::forms::Form;
use riemann_theta::{
    Algorithm, AuxiliaryVector, Cancellation, ComplexBall, Error, Integer, Magnitude,
    RealCharacteristic, Request,
};

use crate::support::*;

/// Runs `work` in a new pool, whose threads have all exited on return.
fn in_pool<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> T {
    let mut handles = Vec::new();
    let builder = ThreadPoolBuilder::new().num_threads(threads).spawn_handler(|worker| {
        handles.push(thread::spawn(|| worker.run()));
        Ok(())
    });
    let result = builder.build().unwrap().install(work);
    handles.into_iter().for_each(|handle| handle.join().unwrap());
    result
}

#[test]
fn results_are_identical_for_every_thread_count() {
    let random = &mut Rng::with_seed(16);
    let radius = Magnitude::power_of_two(-300);
    let diagonal = period_matrix("[[i, 0, 0], [0, 1.1i, 0], [0, 0, 0.2+i]]");
    for (tau, count, request) in [
        (random_tau(1, random), 1, all(100_000)),
        (random_tau(2, random), 1, Request::new(50_000)),
        (random_tau(2, random), 300, all(64)),
        (random_tau(4, random), 600, Request::new(53)),
        (random_tau(4, random), 1, all(200).algorithm(Algorithm::Summation)),
        (random_tau(5, random), 2, all(1000).algorithm(Algorithm::QuasiLinear)),
        (random_tau(7, random), 1, Request::new(64)),
        (random_tau(3, random), 1, all(2000).order(2).algorithm(Algorithm::QuasiLinear)),
        (random_tau(3, random), 1, all(500).order(2).algorithm(Algorithm::FiniteDifferences)),
        (random_tau(4, random).with_radius(&radius).unwrap(), 2, all(400).order(1)),
        (period_matrix("[[i, 0.1, 0.2], [0.1, 1.3i, 0.3], [0.2, 0.3, 300i]]"), 2, all(5000)),
        (diagonal, 1, all(5000).auxiliary_vector(AuxiliaryVector::Deterministic)),
    ] {
        let mut points = vec![vec![Default::default(); tau.genus()]];
        points.extend((0..count).map(|_| random_point(tau.genus(), random)));
        let run = |threads| in_pool(threads, || tau.clone().evaluate(&points, &request).unwrap());
        let alone = run(1);
        for threads in [2, 5] {
            assert!(run(threads).as_slice() == alone.as_slice(), "{threads} threads, {request:?}");
        }
    }
}

#[test]
fn results_do_not_depend_on_what_ran_before() {
    let text = "[[0.1+i, 0.3+0.2i], [0.3+0.2i, 0.7i]]";
    for bits in [100, 3000, 30_000] {
        let run = |tau: &riemann_theta::PeriodMatrix| {
            tau.evaluate([["0.1", "0.2i"]], &all(bits)).unwrap().into_vec()
        };
        let fresh = in_pool(1, || run(&period_matrix(text)));
        let used = in_pool(1, || {
            let tau = period_matrix(text);
            tau.evaluate([["0.3", "0.1i"]], &Request::new(3 * bits)).unwrap();
            run(&tau)
        });
        assert!(fresh == used, "{bits} bits");
    }
}

#[test]
fn one_matrix_serves_several_threads_at_once() {
    let tau = random_tau(3, &mut Rng::with_seed(17));
    let run = |bits| tau.constants(&all(bits)).unwrap().into_vec();
    let precisions = [64, 500, 500, 4000];
    let together = thread::scope(|scope| {
        precisions.map(|bits| scope.spawn(move || run(bits))).map(|handle| handle.join().unwrap())
    });
    assert!(together == precisions.map(run));
}

/// A short tour of every path that allocates. `scripts/valgrind` runs it.
#[test]
fn values_outlive_their_threads() {
    let (huge, values) = in_pool(2, || {
        let mut values = Vec::new();
        let thirds = RealCharacteristic::new(["1/3", "0"], ["1/3", "2/3"]).unwrap();
        let radius = Magnitude::power_of_two(-400);
        for (tau, z) in [
            (period_matrix("[[0.37+0.01i, 0.11], [0.11, 1e30+0.02i]]"), ["0.1", "1e25*I"]),
            (period_matrix("[[i, 0], [0, 1.1i]]").with_radius(&radius).unwrap(), ["(1+i)/2", "0"]),
            (period_matrix("[[i, 0.3], [0.3, 1e6*I]]"), ["0", "0"]),
        ] {
            for algorithm in DERIVATIVE_ALGORITHMS {
                let request = all(300).normalized().algorithm(algorithm);
                for request in [
                    request.clone().auxiliary_vector(AuxiliaryVector::Deterministic),
                    request.clone().order(1).squared(),
                    request.characteristics(thirds.clone()),
                ] {
                    values.extend(tau.evaluate([z], &request).unwrap().into_vec());
                }
            }
        }
        let tau = period_matrix("[[i, 0.25], [0.25, 0.1+2i]]");
        values.push(tau.theta(["0.1", "0.2"], 70_000).unwrap());
        values.push(Form::Chi35.evaluate(&tau, 300).unwrap().value);
        let flag = Cancellation::new();
        let stopped = all(5000).cancellation(&flag).on_progress(move |_| flag.cancel());
        assert_eq!(tau.constants(&stopped).err(), Some(Error::Cancelled));
        #[cfg(feature = "upstream")]
        assert!(riemann_theta::upstream::run_cases(0, 0..14, |_| ()).passed());
        (Integer::from(3).checked_pow(5000).unwrap(), values)
    });
    let user = thread::spawn(move || {
        assert!(values.iter().all(|value| value.radius().log2() <= -300.0));
        assert!(values.iter().map(ComplexBall::to_string).all(|text| !text.contains("nan")));
        assert_eq!((&huge * &huge).to_string().len(), 4772);
    });
    user.join().unwrap();
}

/// Runs itself again in a process where no thread can start, since each asks for too large a stack.
#[test]
fn a_job_goes_on_where_no_thread_can_start() {
    const STACK: &str = "1125899906842624";
    if std::env::var("RUST_MIN_STACK").is_ok_and(|stack| stack == STACK) {
        assert!(std::thread::Builder::new().spawn(|| ()).is_err());
        let values = period_matrix("[[i, 0], [0, i]]").constants(&all(20_000)).unwrap();
        let line = period_matrix("i").theta([0], 20_010).unwrap();
        return assert_agree(&values.as_slice()[0], &line.square(20_010), 20_000, "one thread");
    }
    let child = std::process::Command::new(std::env::current_exe().unwrap())
        .args(["--test-threads=1", "a_job_goes_on_where_no_thread_can_start"])
        .env("RUST_MIN_STACK", STACK)
        .output()
        .unwrap();
    let output = String::from_utf8_lossy(&child.stdout);
    assert!(child.status.success() && output.contains("1 passed"), "{output}");
}

#[test]
fn what_fits_the_memory_limit_on_one_thread_fits_on_any_number() {
    let random = &mut fastrand::Rng::with_seed(8);
    let tau = random_tau(2, random);
    let points: Vec<_> = (0..512).map(|_| random_point(2, random)).collect();
    let request = all(30).algorithm(riemann_theta::Algorithm::Summation);
    let on = |threads, limit| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| tau.evaluate(&points, &request.clone().memory_limit(limit))).unwrap()
    };
    let free = on(1, u64::MAX);
    for threads in [1, 8] {
        assert_eq!(on(threads, free.trace().estimated_bytes).as_slice(), free.as_slice());
    }
}
