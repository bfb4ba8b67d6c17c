package dev.trinity.infra;

import static org.assertj.core.api.Assertions.assertThat;

import dev.trinity.infra.process.Checkout;
import dev.trinity.infra.process.Child;
import dev.trinity.infra.process.Venv;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Installs the command's archive and the Python package outside the checkout, as a user would, and
 * runs the tests of {@code client/python} against them.
 */
@BesideTheCloud
class PythonPackageIT {
  /** The environment already holds the dependencies and the build tool, at pinned versions. */
  private static final String PIP_OPTIONS = "--quiet --no-deps --no-build-isolation --no-index";

  @TempDir static Path folder;

  @BeforeAll
  static void installTheCommand() {
    run(
        "python-command",
        """
        mkdir app
        tar -xzf "$ROOT"/client/cli/target/trinity-*.tar.gz -C app --strip-components 1
        """);
  }

  @Test
  void passesItsTestsWhenInstalledFromAWheel() {
    String output =
        run(
            "python-wheel",
            """
            python -m pip wheel $PIP_OPTIONS --wheel-dir wheels "$ROOT/client/python"
            python -m pip install $PIP_OPTIONS --target from-wheel wheels/trinitydb-*.whl
            test -f from-wheel/trinitydb/py.typed
            PYTHONPATH=$PWD/from-wheel python -m pytest --basetemp wheel-tests "$ROOT/client/python/tests"
            """);
    assertThat(output).containsPattern("\\d+ passed");
  }

  /** The repository is made here, so that it holds the files as they are and not as committed. */
  @Test
  void runsTheManualsFirstExampleWhenInstalledFromAGitUrl() {
    String output =
        run(
            "python-git",
            """
            export GIT_CONFIG_GLOBAL=/dev/null
            mkdir -p repository/client
            cp -R "$ROOT/client/python" repository/client
            git -C repository init --quiet
            git -C repository add .
            git -C repository -c user.name=Test -c user.email=test@example.com commit --quiet -m Copy
            python -m pip install $PIP_OPTIONS --target from-git \\
              "git+file://$PWD/repository#subdirectory=client/python"
            PYTHONPATH=$PWD/from-git python -m pytest --basetemp git-tests "$ROOT/client/python/tests" -k first_example
            """);
    assertThat(output).contains("1 passed");
  }

  private static String run(String log, String script) {
    ProcessBuilder shell = Venv.ANALYSIS.shell(script).directory(folder.toFile());
    shell.environment().put("ROOT", Checkout.ROOT.toString());
    shell.environment().put("PIP_OPTIONS", PIP_OPTIONS);
    shell.environment().put("PYTEST_ADDOPTS", "--quiet -p no:cacheprovider");
    shell.environment().put("JAVA_HOME", System.getProperty("java.home"));
    shell.environment().put("TRINITY_COMMAND", folder.resolve("app/bin/trinity").toString());
    shell.environment().put("XDG_CACHE_HOME", folder.resolve("cache").toString());
    return Child.run(log, shell);
  }
}
