package api

import (
	"net/http"

	"github.com/labstack/echo/v4"

	"dayloom/internal/billing"
	"dayloom/internal/order"
	"dayloom/web/request"
)

func (h orderRoutes) mountBooks(r routes) {
	r.owner.GET("/book-settings", h.bookSettings)
	r.owner.PATCH("/book-settings", h.saveBookSettings)
	r.user.POST("/orders/:id/checkout", h.payOnline)
}

func (h orderRoutes) bookSettings(c echo.Context) error {
	settings, err := h.billing.BookSettings(c.Request().Context(), request.Actor(c))
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, settings)
}

func (h orderRoutes) saveBookSettings(c echo.Context) error {
	in, err := h.billing.BookSettings(c.Request().Context(), request.Actor(c))
	if err != nil {
		return err
	}
	if err := request.JSON(c, &in); err != nil {
		return err
	}
	saved, err := h.billing.SaveBookSettings(c.Request().Context(), request.Actor(c), in)
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, saved)
}

func (h orderRoutes) payOnline(c echo.Context) error {
	receipt, err := h.billing.Receipt(c.Request().Context(), request.User(c), request.ID(c, "id"))
	if err != nil {
		return err
	}
	o, err := h.billing.PayOnline(c.Request().Context(), receipt)
	if err != nil {
		return err
	}
	return c.JSON(http.StatusCreated, orderOf(o))
}

// receiptJSON is one order with its numbers in the books.
type receiptJSON struct {
	orderJSON
	ReceiptNumber *int     `json:"receipt_number"`
	RefundNumbers []string `json:"refund_numbers"`
}

func receiptOf(receipt billing.Receipt) receiptJSON {
	reply := receiptJSON{orderJSON: orderOf(receipt.Order), RefundNumbers: []string{}}
	if payment, isPaid := receipt.Payment(); isPaid {
		reply.ReceiptNumber = &payment.Number
	}
	for _, entry := range receipt.Entries {
		if entry.IsRefund {
			reply.RefundNumbers = append(reply.RefundNumbers, order.Number(entry))
		}
	}
	return reply
}
