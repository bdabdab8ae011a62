#!/usr/bin/env bash
# Writes the paper's result tables, its figure of the bounds and its Appendix F as one PDF, with the shipped values.
#
#   write.sh PROGRAM FOLDER [CELLS [BOUNDS]]
#
# CELLS and BOUNDS are flags that select cells, like '--domain hanoi -w 2'. Searches are kept in FOLDER/paper.db,
# so a second run goes on from the first, and the PDF shows the cells of both.
set -euo pipefail
program=$1 folder=$2 cells=${3-} bounds=${4-}

# Together these take about ten minutes on two cores. Each line has a domain, a heuristic and its W.
usual_cells='pancake gap 1,1.1,1.2,1.5,1.7,2,3,5,10
pancake gap-1 1,1.1,1.2,1.5,1.7,2,3,5,10
pancake gap-2 1.5,1.7,5,10
hanoi pdb-10+2 1,1.1,1.2,1.5,1.7,2,3,5,10
hanoi pdb-8+4 2,3,5,10
hanoi pdb-6+6 10
dao octile 1,1.5,2,10
stp md 1.5,1.7,2,10'
usual_bounds='stp md 1.5,1.7,2,3,5,10'

# select_cells turns flags into lines like those above.
select_cells() {
  # shellcheck disable=SC2086 # the flags are several words
  "$program" export --table builtin --format csv $1 | awk -F, '
    NR > 1 { row = $1 " " $2; if (row in w) w[row] = w[row] "," $3; else { w[row] = $3; rows[++n] = row } }
    END { for (i = 1; i <= n; i++) print rows[i], w[rows[i]] }'
}

# run_tests runs `test` with further flags for each line of cells.
run_tests() {
  local lines=$1 domain heuristic weights optimum status
  shift
  while read -r domain heuristic weights; do
    if [[ -z $domain ]]; then
      continue
    elif ! "$program" instances --domain "$domain" --instances test >/dev/null 2>&1; then
      echo "$domain $heuristic is not run: it needs the benchmark data, which \`lambdatune data\` fetches." >&2
      lacks_data=true
      continue
    fi
    # Nobody states the optima of the heavy puzzle, and finding them is as dear as its W = 1.
    optimum=stated
    if [[ $domain == heavy-stp && ,$weights, != *,1,* ]]; then
      optimum=none
    fi
    echo "Testing $domain $heuristic at W = $weights with $*" >&2
    status=0
    "$program" test --db "$folder/paper.db" --table builtin --domain "$domain" --heuristic "$heuristic" \
      -w "$weights" --optimum $optimum "$@" </dev/null >>"$folder/tests.txt" || status=$?
    # After a failure, such as a lack of memory, the other cells still run. A wrong call or Ctrl-C ends it all.
    case $status in
      0) ;;
      1) failed+="${failed:+, }$domain $heuristic" ;;
      *) exit $status ;;
    esac
  done <<<"$lines"
}

# results prints a domain's table of a measure, and names the heuristics that it lacks.
results() {
  local measure=$1 name=$2 caption=$3 heuristic lacking=
  shift 3
  if [[ ! -f tables/${measure}_$name.tex ]]; then
    printf '\\captioned{table}{%s. \\notrun}{}\n' "$caption"
    return
  fi
  for heuristic; do
    grep -q "^$heuristic," "tables/${measure}_$name.csv" || lacking+="${lacking:+, }\\texttt{$heuristic}"
  done
  printf '\\captioned{table}{%s}{\\input{tables/%s}}\n' "$caption.${lacking:+ Not run: $lacking.}" "${measure}_$name"
}

section() {
  printf '\\section*{%s}\n' "$2"
  results "$1" hanoi-12 "$3 on the Towers of Hanoi with 12 disks" pdb-10+2 pdb-8+4 pdb-6+6
  results "$1" pancake-18 "$3 on 18 pancakes" gap gap-1 gap-2
  results "$1" stp-4x4 "$3 on the 15-puzzle" md md-4
  results "$1" heavy-stp-4x4 "$3 on the heavy 15-puzzle" md
  results "$1" mazes "$3 on the mazes" octile
  results "$1" dao "$3 on the DAO maps" octile
}

figure_of_bounds() {
  local caption='Expansions and time under the bounds GCD and ALB, over those under the plain bound.' file panels=
  printf '\\section*{The bounds}\n'
  for file in plots/bounds_*-gcd-*.pdf plots/bounds_*-alb-*.pdf; do
    if [[ -f $file ]]; then
      panels+="\\includegraphics[width=3.4in]{$file} "
    fi
  done
  if [[ -z $panels ]]; then
    caption+=' \notrun'
  fi
  printf '\\captioned{figure}{%s}{{\\centering %s\\par}}\n' "$caption" "$panels"
}

body() {
  if $lacks_data; then
    printf '%s\n' 'The benchmark data was missing, so the 15-puzzles, the mazes and the DAO maps could not be run.'
  fi
  section expansions 'Expansions' 'Mean expansions'
  figure_of_bounds
  section time 'Time' 'Mean time of a search'
  section cost 'Path cost' 'Mean path cost over the optimum'
  printf '%s\n' '\section*{Tuned values (Appendix F)}' \
    '\captioned{table}{The built-in $\lambda^*$ of WBAE*.}{\input{tables/values_builtin}}'
  if [[ -f tables/values_builtin_xbae.tex ]]; then
    printf '%s\n' '\captioned{table}{The built-in values of XBAE*.}{\input{tables/values_builtin_xbae}}'
  fi
}

# Better to fail now than after the searches.
if ! command -v pdflatex >/dev/null || ! kpsewhich booktabs.sty >/dev/null; then
  echo "This needs pdflatex with booktabs; on Debian, install texlive-latex-recommended." >&2
  exit 1
fi

failed= lacks_data=false tested=$usual_cells compared=$usual_bounds
if [[ -n $cells ]]; then
  tested=$(select_cells "$cells")
  compared=$(grep '^stp md ' <<<"$tested" || true)
fi
if [[ -n $bounds ]]; then
  compared=$(select_cells "$bounds")
fi

mkdir -p "$folder"
: >"$folder/tests.txt"
run_tests "$tested" --algorithm wa,wbia,wmm,wbs,wbae,xbae --lambda '1/W^2,1/W,1,W,tuned'
run_tests "$compared" --algorithm wbia,wbs,wbae --lambda tuned --bound plain,gcd,alb

rm -rf "$folder/tables" "$folder/plots" "$folder/paper.pdf"
if [[ -f $folder/paper.db ]]; then
  "$program" report --db "$folder/paper.db" -w 1,1.1,1.2,1.5,1.7,2,3,5,10 \
    --tables "$folder/tables" --plots "$folder/plots" -o "$folder/report.html"
else # nothing could be run
  mkdir "$folder/tables"
  "$program" export --table builtin -o "$folder/tables/values_builtin.tex"
fi

cp "$(dirname "$0")/paper.tex" "$folder"
(
  cd "$folder"
  body >body.tex
  pdflatex -halt-on-error -interaction=nonstopmode paper.tex >/dev/null || { tail -20 paper.log >&2; exit 1; }
)
echo "Wrote $folder/paper.pdf"
if [[ -n $failed ]]; then
  echo "It lacks results of $failed, whose tests failed; their errors are above." >&2
  exit 1
fi
