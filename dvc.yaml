# Each stage runs one notebook. Outputs are committed to git, so none goes into DVC's cache.
stages:
  # The runs. They depend on no figure's code, so a change to a plot repeats none of them.
  experiment1:
    cmd: python -m abcgsx.study.notebook notebooks/02_experiment1.py experiment1 seed jobs scheduler
    params: [experiment1, seed]
    deps:
      - notebooks/02_experiment1.py
      - abcgsx/__init__.py
      - abcgsx/checks.py
      - abcgsx/errors.py
      - abcgsx/instance.py
      - abcgsx/metrics.py
      - abcgsx/result.py
      - abcgsx/settings.py
      - abcgsx/solver.py
      - abcgsx/formats
      - abcgsx/kernels
      - abcgsx/study/campaign
      - abcgsx/study/notebook.py
      - abcgsx/study/workspace.py
      - data/tsplib
      - abcgsx/study/page.py
      - abcgsx/study/sheet.py
      - abcgsx/study/samples.py
      - abcgsx/study/stats.py
      - abcgsx/study/tables.py
      - requirements.txt
    outs:
      - notebooks/02_experiment1.ipynb: {cache: false}
      - data/runs/experiment1: {cache: false}

  experiment2:
    cmd: python -m abcgsx.study.notebook notebooks/03_experiment2.py experiment2 seed jobs scheduler
    params: [experiment2, seed]
    deps:
      - notebooks/03_experiment2.py
      - abcgsx/__init__.py
      - abcgsx/checks.py
      - abcgsx/errors.py
      - abcgsx/instance.py
      - abcgsx/metrics.py
      - abcgsx/result.py
      - abcgsx/settings.py
      - abcgsx/solver.py
      - abcgsx/formats
      - abcgsx/kernels
      - abcgsx/study/campaign
      - abcgsx/study/notebook.py
      - abcgsx/study/workspace.py
      - data/tsplib
      - abcgsx/study/page.py
      - abcgsx/study/sheet.py
      - abcgsx/study/samples.py
      - abcgsx/study/stats.py
      - abcgsx/study/tables.py
      - requirements.txt
    outs:
      - notebooks/03_experiment2.ipynb: {cache: false}
      - data/runs/experiment2: {cache: false}

  variant_runs:
    cmd: python -m abcgsx.study.notebook notebooks/08_variant_runs.py variants experiment1 experiment2 seed jobs
    params: [variants, seed, experiment1.instances, experiment1.bees, experiment1.cycles, experiment2.instances, experiment2.bees, experiment2.cycles]
    deps:
      - notebooks/08_variant_runs.py
      - abcgsx/__init__.py
      - abcgsx/checks.py
      - abcgsx/errors.py
      - abcgsx/instance.py
      - abcgsx/metrics.py
      - abcgsx/result.py
      - abcgsx/settings.py
      - abcgsx/solver.py
      - abcgsx/formats
      - abcgsx/kernels
      - abcgsx/study/campaign
      - abcgsx/study/notebook.py
      - abcgsx/study/workspace.py
      - data/tsplib
      - abcgsx/study/page.py
      - abcgsx/study/sheet.py
      - abcgsx/study/variants.py
      - requirements.txt
    outs:
      - notebooks/08_variant_runs.ipynb: {cache: false}
      - data/runs/variants: {cache: false}

  tuned_runs:
    cmd: python -m abcgsx.study.notebook notebooks/10_tuned_runs.py tuned seed jobs scheduler
    params: [tuned, seed]
    deps:
      - notebooks/10_tuned_runs.py
      - abcgsx/__init__.py
      - abcgsx/checks.py
      - abcgsx/errors.py
      - abcgsx/instance.py
      - abcgsx/metrics.py
      - abcgsx/result.py
      - abcgsx/settings.py
      - abcgsx/solver.py
      - abcgsx/formats
      - abcgsx/kernels
      - abcgsx/study/campaign
      - abcgsx/study/notebook.py
      - abcgsx/study/workspace.py
      - data/tsplib
      - abcgsx/study/page.py
      - abcgsx/study/sheet.py
      - abcgsx/study/variants.py
      - requirements.txt
    outs:
      - notebooks/10_tuned_runs.ipynb: {cache: false}
      - data/runs/tuned: {cache: false}

  # What is made of them. These take seconds, so they simply depend on the whole package.
  walkthrough:
    cmd: python -m abcgsx.study.notebook notebooks/01_walkthrough.py
    deps:
      - notebooks/01_walkthrough.py
      - abcgsx
      - requirements.txt
    outs:
      - notebooks/01_walkthrough.ipynb: {cache: false}

  tables:
    cmd: python -m abcgsx.study.notebook notebooks/04_tables.py
    deps:
      - notebooks/04_tables.py
      - abcgsx
      - data/reported
      - data/runs/experiment1
      - data/runs/experiment2
      - requirements.txt
    outs:
      - notebooks/04_tables.ipynb: {cache: false}
      - data/tables/table1.csv: {cache: false}
      - data/tables/table1.md: {cache: false}
      - data/tables/table1.tex: {cache: false}
      - data/tables/table2.csv: {cache: false}
      - data/tables/table2.md: {cache: false}
      - data/tables/table2.tex: {cache: false}
      - data/tables/table3.csv: {cache: false}
      - data/tables/table3.md: {cache: false}
      - data/tables/table3.tex: {cache: false}

  plots:
    cmd: python -m abcgsx.study.notebook notebooks/05_convergence.py
    deps:
      - notebooks/05_convergence.py
      - abcgsx
      - data/reported
      - data/runs/experiment1
      - data/runs/experiment2
      - data/tsplib
      - requirements.txt
    outs:
      - notebooks/05_convergence.ipynb: {cache: false}
      - figures/convergence1.png: {cache: false}
      - figures/convergence2.png: {cache: false}
      - figures/distribution1.png: {cache: false}
      - figures/distribution2.png: {cache: false}
      - figures/best_tours.png: {cache: false}

  wilcoxon:
    cmd: python -m abcgsx.study.notebook notebooks/06_wilcoxon.py alpha resamples seed
    params: [alpha, resamples, seed]
    deps:
      - notebooks/06_wilcoxon.py
      - abcgsx
      - data/reported
      - data/runs/experiment1
      - data/runs/experiment2
      - requirements.txt
    outs:
      - notebooks/06_wilcoxon.ipynb: {cache: false}
      - data/tables/wilcoxon.csv: {cache: false}
      - data/tables/wilcoxon.md: {cache: false}
      - data/tables/wilcoxon.tex: {cache: false}
      - data/tables/wilcoxon_across.csv: {cache: false}
      - data/tables/wilcoxon_across.md: {cache: false}
      - data/tables/wilcoxon_across.tex: {cache: false}
    metrics:
      - data/metrics/wilcoxon.json: {cache: false}

  verdict:
    cmd: python -m abcgsx.study.notebook notebooks/07_verdict.py margin alpha
    params: [margin, alpha]
    deps:
      - notebooks/07_verdict.py
      - abcgsx
      - data/reported
      - data/runs/experiment1
      - data/runs/experiment2
      - data/tsplib
      - requirements.txt
    outs:
      - notebooks/07_verdict.ipynb: {cache: false}
      - figures/forest.png: {cache: false}
      - data/tables/equivalence.csv: {cache: false}
      - data/tables/equivalence.md: {cache: false}
      - data/tables/equivalence.tex: {cache: false}
      - data/tables/claims.csv: {cache: false}
      - data/tables/claims.md: {cache: false}
      - data/tables/claims.tex: {cache: false}
      - data/tables/savings.csv: {cache: false}
      - data/tables/savings.md: {cache: false}
      - data/tables/savings.tex: {cache: false}
      - data/tables/arithmetic.csv: {cache: false}
      - data/tables/arithmetic.md: {cache: false}
      - data/tables/arithmetic.tex: {cache: false}
      - data/tables/work.csv: {cache: false}
      - data/tables/work.md: {cache: false}
      - data/tables/work.tex: {cache: false}
    metrics:
      - data/metrics/verdict.json: {cache: false}

  sensitivity:
    cmd: python -m abcgsx.study.notebook notebooks/09_sensitivity.py margin alpha
    params: [margin, alpha]
    deps:
      - notebooks/09_sensitivity.py
      - abcgsx
      - data/reported
      - data/runs/variants
      - requirements.txt
    outs:
      - notebooks/09_sensitivity.ipynb: {cache: false}
      - figures/sensitivity.png: {cache: false}
      - figures/ablation.png: {cache: false}
      - figures/collapse.png: {cache: false}
      - data/tables/sensitivity.csv: {cache: false}
      - data/tables/sensitivity.md: {cache: false}
      - data/tables/sensitivity.tex: {cache: false}
      - data/tables/ablation.csv: {cache: false}
      - data/tables/ablation.md: {cache: false}
      - data/tables/ablation.tex: {cache: false}

  tuned:
    cmd: python -m abcgsx.study.notebook notebooks/11_tuned.py alpha
    params: [alpha]
    deps:
      - notebooks/11_tuned.py
      - abcgsx
      - data/runs/tuned
      - data/benchmark/peers.csv
      - data/benchmark/peers.json
      - requirements.txt
    outs:
      - notebooks/11_tuned.ipynb: {cache: false}
      - figures/tuned_convergence.png: {cache: false}
      - figures/tuned_ablation.png: {cache: false}
      - figures/race.png: {cache: false}
      - data/tables/tuned.csv: {cache: false}
      - data/tables/tuned.md: {cache: false}
      - data/tables/tuned.tex: {cache: false}
      - data/tables/tuned_rank_sum.csv: {cache: false}
      - data/tables/tuned_rank_sum.md: {cache: false}
      - data/tables/tuned_rank_sum.tex: {cache: false}
      - data/tables/tuned_signed_rank.csv: {cache: false}
      - data/tables/tuned_signed_rank.md: {cache: false}
      - data/tables/tuned_signed_rank.tex: {cache: false}
      - data/tables/tuned_ablation.csv: {cache: false}
      - data/tables/tuned_ablation.md: {cache: false}
      - data/tables/tuned_ablation.tex: {cache: false}
      - data/tables/race.csv: {cache: false}
      - data/tables/race.md: {cache: false}
      - data/tables/race.tex: {cache: false}
      - data/tables/race_lkh.csv: {cache: false}
      - data/tables/race_lkh.md: {cache: false}
      - data/tables/race_lkh.tex: {cache: false}
    metrics:
      - data/metrics/tuned.json: {cache: false}

  explore:
    cmd: python -m abcgsx.study.notebook notebooks/12_explore.py
    deps:
      - notebooks/12_explore.py
      - abcgsx
      - data/tsplib
      - requirements.txt
    outs:
      - notebooks/12_explore.ipynb: {cache: false}
