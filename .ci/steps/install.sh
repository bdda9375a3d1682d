#!/usr/bin/env bash
# From outside the checkout and into an empty library, install.packages() on the tarball and
# remotes::install_git() each give a package that runs the README's example and knits a report.
# Git converts line endings as it does on Windows.
. "$(dirname "$0")/../setup.sh"
need_tarball
awk '/^``` *r *$/ { inside = 1; next } inside && /^```/ { exit } inside' README.md >"$scratch/example.R"
[ -s "$scratch/example.R" ] || die "README.md has no R example."
cp .ci/steps/install-report.Rmd "$scratch/report.Rmd"

# A repository of the files as they stand, so that the step also sees uncommitted work.
git init --quiet "$scratch/repository"
git ls-files -z --cached --others --exclude-standard |
  tar --create --null --ignore-failed-read --files-from=- | tar --extract -C "$scratch/repository"
cd "$scratch"
git -C repository add --all
git -C repository -c user.name=CI -c user.email=ci@example.org commit --quiet --message=Snapshot

export GIT_CONFIG_COUNT=1 GIT_CONFIG_KEY_0=core.autocrlf GIT_CONFIG_VALUE_0=true
git clone --quiet repository clone
diff --recursive --brief --exclude=.git repository clone || die "A clone changes these files."

# The dependencies stay in reach; the checkout's own build does not.
mkdir dependencies
find "$library" -mindepth 1 -maxdepth 1 ! -name decographon -exec ln -s {} dependencies \;
elsewhere=$scratch/dependencies${R_LIBS//"$library"/}

try_install() {
  echo "$2"
  mkdir "$1"
  export R_LIBS=$scratch/$1:$elsewhere
  quietly Rscript -e 'options(warn = 2)' -e "$2"
  [ -d "$1/decographon" ] || die "Nothing was installed."
  quietly Rscript example.R
  rm -f report.html
  quietly Rscript -e 'rmarkdown::render("report.Rmd")'
  grep -q '<img src="data:image/png' report.html || die "The report has no picture."
}
try_install from-tarball "install.packages('$tarball', repos = NULL, type = 'source')"
try_install from-git "remotes::install_git('file://$scratch/repository', git = 'external', dependencies = FALSE)"
