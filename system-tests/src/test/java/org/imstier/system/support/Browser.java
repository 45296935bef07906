package org.imstier.system.support;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.List;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;

/** Headless Chromium with a keyboard and no mouse. It resolves no name, so a page can load nothing from elsewhere. */
public final class Browser implements AutoCloseable {
    private final ChromeDriver driver;

    public Browser(String url) {
        ChromeOptions options = new ChromeOptions()
                .setBinary(Peers.require("chromium", "chromium"))
                .addArguments(
                        "--headless",
                        "--disable-gpu",
                        "--disable-quic",
                        "--no-first-run",
                        "--disable-background-networking",
                        "--disable-component-update",
                        "--disable-sync",
                        "--no-proxy-server",
                        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
                        "--window-size=1400,1300");
        if ("root".equals(System.getProperty("user.name"))) {
            options.addArguments("--no-sandbox");
        }
        driver = new ChromeDriver(
                new ChromeDriverService.Builder()
                        .usingDriverExecutable(new File(Peers.require("chromedriver", "chromium-driver")))
                        .build(),
                options);
        driver.get(url);
    }

    public void type(CharSequence... keys) {
        new Actions(driver).sendKeys(keys).perform();
    }

    /** Tabs to the link or the button whose name begins so, and presses Enter. */
    public void press(String name) {
        await().pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(1))
                .atMost(Duration.ofSeconds(30))
                .until(() -> {
                    type(Keys.TAB);
                    return driver.switchTo().activeElement().getAccessibleName().startsWith(name);
                });
        type(Keys.ENTER);
    }

    /** The same, and says yes. */
    public void confirm(String name) {
        press(name);
        await().ignoreExceptions().untilAsserted(() -> driver.switchTo().alert().accept());
    }

    public String text() {
        return driver.findElement(By.tagName("body")).getText();
    }

    public void awaitText(String... parts) {
        await().ignoreExceptions()
                .atMost(Duration.ofSeconds(20))
                .untilAsserted(() -> assertThat(text()).contains(parts));
    }

    public int count(By elements) {
        return driver.findElements(elements).size();
    }

    /** Uncaught exceptions and breaches of the content policy. A refused request is no fault of the page's. */
    public List<String> scriptErrors() {
        return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
                .map(LogEntry::getMessage)
                .filter(message -> !message.matches(".*/api/v1/.* 40[14] .*"))
                .toList();
    }

    public void screenshot(String name) throws IOException {
        Files.write(Lab.WORK.resolve("console-" + name + ".png"), driver.getScreenshotAs(OutputType.BYTES));
    }

    @Override
    public void close() {
        driver.quit();
    }
}
